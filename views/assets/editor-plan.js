// Draws a query's plan as a tree, with the rows that were estimated beside those that came.
import { element } from './editor-results.js';

/** An estimate that is out by this factor is marked. */
const MISJUDGED = 10;

function count(value) {
  return value === undefined ? '' : Math.round(value).toLocaleString('en');
}

function branch({ operator, detail, estimatedRows, rows, ms, inputs }) {
  const error = Math.abs(Math.log((estimatedRows + 1) / (rows + 1)));
  const step = element(
    'div',
    { className: 'step' },
    element('span', {}, element('b', {}, operator), element('code', {}, detail ?? '')),
    element('span', { className: error > Math.log(MISJUDGED) ? 'misjudged' : 'quiet' }, count(estimatedRows)),
    element('span', {}, count(rows)),
    element('span', { className: 'quiet' }, ms?.toFixed(2) ?? ''),
  );
  return element('li', {}, step, ...(inputs.length > 0 ? [element('ul', {}, ...inputs.map(branch))] : []));
}

export function drawPlan(parent, plan) {
  const titles = ['Plan, with its rows', 'Estimated', 'Real', 'ms'].map((title) => element('span', {}, title));
  parent.replaceChildren(element('div', { className: 'step legend' }, ...titles), element('ul', {}, branch(plan)));
}
