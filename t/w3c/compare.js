// How an answer is held to a test's: terms exactly, blank nodes by isomorphism, computed numbers by value and datatype.
import assert from 'node:assert/strict';
import { datatypeOf, literal, textOf } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';
import { assertSameAnswer, rowText } from '../support/answers.js';

/** The names of the variables that the query gives the value of an expression or an aggregate. */
function computedVariables(part, names = new Set()) {
  if (typeof part !== 'object') return names;
  if (part.type === 'extend') names.add(part.variable.slice(1));
  for (const inner of Object.values(part)) computedVariables(inner, names);
  return names;
}

/** One spelling for each value of a numeric datatype. */
function byValue(term) {
  const datatype = datatypeOf(term);
  const text = textOf(term);
  if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return term;
  if (datatype === `${XSD}double`) return literal(String(Number(text)), datatype);
  if (datatype === `${XSD}float`) return literal(String(Math.fround(Number(text))), datatype);
  if (datatype !== `${XSD}decimal` && datatype !== `${XSD}integer`) return term;
  const [, sign, whole, fraction = ''] = /^\+?(-?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(text) ?? [];
  return whole === undefined ? term : literal(`${whole + fraction === '' ? '' : sign}${whole}.${fraction}`, datatype);
}

function orderKeys(pattern) {
  if (pattern.type === 'orderBy') return pattern.keys;
  const inner =
    pattern.type === 'project' ? pattern.input.type === 'orderBy' : /^(slice|distinct|reduced)$/.test(pattern.type);
  return inner ? orderKeys(pattern.input) : [];
}

const mapCells = (rows, map) => rows.map((row) => Object.fromEntries(Object.entries(row).flatMap(map)));
const distinct = (rows) => [...new Map(rows.map((row) => [rowText(row), row])).values()];

/** With `lax`, as for REDUCED, a row may come fewer times than expected. */
export function assertExpected(query, actual, expected, { lax = false } = {}) {
  if (query.form !== 'select') return assertSameAnswer(actual.answer, expected.answer);
  assert.deepEqual(actual.variables.toSorted(), expected.variables.toSorted());
  const computed = computedVariables(query.pattern);
  const [got, wanted] = [actual, expected].map(({ answer }) =>
    mapCells(answer, ([name, term]) => [[name, computed.has(name) ? byValue(term) : term]]),
  );
  if (lax) {
    assert.ok(got.length <= wanted.length, `Expected at most ${wanted.length} rows and got ${got.length}.`);
    return assertSameAnswer(distinct(got), distinct(wanted));
  }
  assertSameAnswer(got, wanted);
  const keys = orderKeys(query.pattern).map(({ expression }) => expression.variable?.slice(1));
  if (keys.length === 0) return;
  // Rows with equal keys may come in any order, which can be allowed for if the keys are among the columns.
  const shown = keys.every((key) => actual.variables.includes(key)) ? keys : actual.variables;
  const [gotKeys, wantedKeys] = [got, wanted].map((rows) =>
    mapCells(rows, (cell) => (shown.includes(cell[0]) ? [cell] : [])),
  );
  assertSameAnswer(gotKeys, wantedKeys, { ordered: true });
}
