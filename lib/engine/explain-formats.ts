// Writes an explanation as an indented tree, as SSE, as Graphviz or as JSON.
import type { ExplainedPlan } from '../plan/explain.js';
import { TrefoilError } from '../rdf/errors.js';
import { excerpt } from '../rdf/valid-terms.js';
import type { Explanation } from './explain.js';

/** With their Content-Type. */
export const EXPLANATION_FORMATS = {
  tree: 'text/plain; charset=utf-8',
  sse: 'text/plain; charset=utf-8',
  dot: 'text/vnd.graphviz; charset=utf-8',
  json: 'application/json',
};
export type ExplanationFormat = keyof typeof EXPLANATION_FORMATS;

export function explanationFormat(name: string): ExplanationFormat {
  if (Object.hasOwn(EXPLANATION_FORMATS, name.toLowerCase())) return name.toLowerCase() as ExplanationFormat;
  const names = Object.keys(EXPLANATION_FORMATS).join(', ');
  throw new TrefoilError('UNKNOWN_FORMAT', `A plan has no format "${excerpt(name)}". Use one of: ${names}.`);
}

export function formatExplanation(explanation: Explanation, format: ExplanationFormat): string {
  const { plan, alternatives } = explanation;
  switch (format) {
    case 'tree': {
      const others = alternatives
        .slice(1)
        .map((other, i) => `\nAlternative ${i + 1}, cost ${other.cost}:\n${tree(other.plan, '', '')}`);
      return tree(plan, '', '') + others.join('');
    }
    case 'sse':
      return `${sse(plan, '')}\n`;
    case 'dot':
      return dot(plan);
    case 'json':
      return `${JSON.stringify(explanation, undefined, 2)}\n`;
  }
}

function figures({ estimatedRows, cost, rows, ms }: ExplainedPlan): string {
  const estimate = `about ${estimatedRows} rows, cost ${cost}`;
  return rows === undefined ? estimate : `${estimate}; ${rows} rows in ${ms} ms`;
}

function tree(plan: ExplainedPlan, branch: string, indent: string): string {
  const inputs = plan.inputs.map((input, i) =>
    i === plan.inputs.length - 1
      ? tree(input, `${indent}└─ `, `${indent}   `)
      : tree(input, `${indent}├─ `, `${indent}│  `),
  );
  return `${branch}${[plan.operator, plan.detail].filter(Boolean).join(' ')}  (${figures(plan)})\n${inputs.join('')}`;
}

function sse({ operator, detail, inputs }: ExplainedPlan, indent: string): string {
  const inner = inputs.map((input) => `\n${sse(input, `${indent}  `)}`);
  return `${indent}(${operator}${detail && ` ${JSON.stringify(detail)}`}${inner.join('')})`;
}

function dot(root: ExplainedPlan): string {
  const lines = ['digraph plan {', '  rankdir=BT;', '  node [shape=box];'];
  let count = 0;
  function add(plan: ExplainedPlan): string {
    const name = `n${count++}`;
    const label = [plan.operator, plan.detail, figures(plan)]
      .filter(Boolean)
      .map((line) => line.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;'));
    lines.push(`  ${name} [label="${label.join('\\n')}"];`);
    for (const input of plan.inputs) lines.push(`  ${add(input)} -> ${name};`);
    return name;
  }
  add(root);
  return `${lines.join('\n')}\n}\n`;
}
