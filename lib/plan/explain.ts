// Describes a plan for people, with the query's own prefixes.
import { termToText } from '../formats/term-text.js';
import type { TermSource } from '../rdf/batch.js';
import { DEFAULT_GRAPH } from '../rdf/ids.js';
import { datatypeOf, IRI, iri, kindOf, literal, type Term, textOf, TYPED } from '../rdf/terms.js';
import { XSD_INTEGER } from '../rdf/vocabulary.js';
import { type Aggregate, type Expression, isVariable, type Path, type Slot } from '../sparql/algebra.js';
import type { Access, JoinRule, Place, Plan } from './plan.js';

export interface ExplainedPlan {
  readonly operator: string;
  readonly detail: string;
  readonly estimatedRows: number;
  /** In about microseconds, inputs included. */
  readonly cost: number;
  /** Only after a measured run. The time includes the inputs'. */
  readonly rows?: number;
  readonly ms?: number;
  readonly inputs: readonly ExplainedPlan[];
}

export interface Names {
  readonly terms: TermSource;
  readonly prefixes: Readonly<Record<string, string>>;
}

export function costOf(plan: Plan): number {
  return Math.round(plan.cost / 100) / 10;
}

export function explainPlan(
  root: Plan,
  names: Names,
  measurements?: ReadonlyMap<Plan, { rows: number; ms: number }>,
): ExplainedPlan {
  const writer = new DetailWriter(names);
  function explain(plan: Plan): ExplainedPlan {
    const { rows = 0, ms = 0 } = measurements?.get(plan) ?? {};
    return {
      operator: plan.step.operator,
      detail: writer.detail(plan),
      estimatedRows: Math.ceil(plan.rows - 1e-6) + 0,
      cost: costOf(plan),
      ...(measurements && { rows, ms: Math.round(ms * 1000) / 1000 }),
      inputs: plan.inputs.map(explain),
    };
  }
  return explain(root);
}

const PATH_MARKS = { zeroOrOne: '?', zeroOrMore: '*', oneOrMore: '+', sequence: '/', alternative: '|' };

function words(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

class DetailWriter {
  readonly #names: Names;

  constructor(names: Names) {
    this.#names = names;
  }

  detail({ step, inputs, variables }: Plan): string {
    const shared = (): string =>
      inputs[0].variables.filter((variable) => inputs[1].variables.includes(variable)).join(' ');
    switch (step.operator) {
      case 'scan':
        return words(
          this.#access(step.access),
          step.intervals && `in ${step.intervals.length} id range(s)`,
          step.shared && 'in parts',
        );
      case 'distinct-scan':
        return words(variables[0], step.counters.length > 0 && 'with counts', 'of', this.#access(step.access));
      case 'index-join':
        return this.#join(step.rule, this.#access(step.access));
      case 'hash-join':
        return this.#join(step.rule, words('on', shared(), step.bitmap && 'with a bitmap'));
      case 'merge-join':
      case 'bind-join':
        return this.#join(step.rule, `on ${step.keys.join(' ')}`);
      case 'nested-loop-join':
        return this.#join(step.rule, shared() && `on ${shared()}`);
      case 'lateral-join':
        return this.#join(step.rule, `planned for each (${step.passed.join(' ')})`);
      case 'intersect':
        return `${step.variable} of ${step.accesses.map((access) => this.#access(access)).join(', ')}`;
      case 'path-starts':
        return `${step.variable} of ${this.#path(step.path)}`;
      case 'path':
        return words(this.#slot(step.start), this.#path(step.path), this.#slot(step.end));
      case 'service':
        return words(step.pattern.silent && 'silent', this.#slot(step.pattern.endpoint));
      case 'filter':
        return this.#conditions(step.conditions);
      case 'extend':
        return `${this.#expression(step.expression)} as ${step.variable}`;
      case 'hash-group':
      case 'streaming-group':
        return words(
          step.aggregates.map((a) => this.#aggregate(a)).join(', '),
          step.keys.length > 0 && `by ${step.keys.join(' ')}`,
        );
      case 'sort':
        return words(
          ...step.keys.map((key) => (key.descending ? `desc(${key.variable})` : key.variable)),
          step.limit < Infinity && `top ${step.limit}`,
        );
      case 'slice':
        return words(step.offset > 0 && `offset ${step.offset}`, step.limit < Infinity && `limit ${step.limit}`);
      default:
        return variables.join(' ');
    }
  }

  #join({ kind, conditions, overlap }: JoinRule, method: string): string {
    return words(
      kind !== 'inner' && (overlap ? 'minus' : kind),
      method,
      conditions.length > 0 && `if ${this.#conditions(conditions)}`,
    );
  }

  /** Such as `?s :p :o by PO in POSG`. */
  #access({ index, places, prefix, merge }: Access): string {
    const place = (letter: string): Place => places[index.indexOf(letter)];
    const text = (value: Place): string | false =>
      value !== null &&
      value !== DEFAULT_GRAPH &&
      this.#slot(typeof value === 'number' ? this.#names.terms.term(value) : value);
    const name = index.toUpperCase();
    const lookup = prefix === 0 ? `in all of ${name}` : `by ${name.slice(0, prefix)} in ${name}`;
    return words(...[...'spog'].map((letter) => text(place(letter))), lookup, merge && 'merging graphs');
  }

  #slot(slot: Slot): string {
    return isVariable(slot) ? slot : this.#term(slot);
  }

  #term(term: Term): string {
    const text = textOf(term);
    if (kindOf(term) === TYPED) {
      const datatype = datatypeOf(term);
      return datatype === XSD_INTEGER && /^-?\d+$/.test(text)
        ? text
        : `${termToText(literal(text))}^^${this.#term(iri(datatype))}`;
    }
    for (const [prefix, namespace] of kindOf(term) === IRI ? Object.entries(this.#names.prefixes) : []) {
      const local = text.slice(namespace.length);
      if (text.startsWith(namespace) && /^[\w-]*$/.test(local)) return `${prefix}:${local}`;
    }
    return termToText(term);
  }

  #path(path: Path): string {
    switch (path.type) {
      case 'link':
        return this.#term(path.iri);
      case 'negated':
        return `!(${path.iris.map((term) => this.#term(term)).join('|')})`;
      case 'inverse':
        return `^(${this.#path(path.path)})`;
      case 'sequence':
      case 'alternative':
        return `(${path.paths.map((part) => this.#path(part)).join(PATH_MARKS[path.type])})`;
      default:
        return this.#path(path.path) + PATH_MARKS[path.type];
    }
  }

  #conditions(conditions: readonly Expression[]): string {
    return conditions.map((condition) => this.#expression(condition)).join(' && ');
  }

  #expression(expression: Expression): string {
    if (expression.type !== 'call') {
      return expression.type === 'exists'
        ? 'exists {…}'
        : this.#slot(expression.type === 'term' ? expression.term : expression.variable);
    }
    const { name } = expression;
    const args = expression.args.map((argument) => this.#expression(argument));
    if (/^(u[+-]|!)$/.test(name)) return name.slice(-1) + args[0];
    if (/^\W+$/.test(name)) return `(${args.join(` ${name} `)})`;
    return `${name.includes(':') ? this.#term(iri(name)) : name}(${args.join(', ')})`;
  }

  #aggregate({ name, distinct, argument, variable }: Aggregate): string {
    return `${name}(${words(distinct && 'distinct', argument ? this.#expression(argument) : '*')}) as ${variable}`;
  }
}
