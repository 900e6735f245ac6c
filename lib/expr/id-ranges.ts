// Works out from conditions on one variable which ranges of ids can pass them, so that a scan can skip the rest.
// Within most kinds of term a condition has one answer for all, which is found by trying it on a sample.
import * as ids from '../rdf/ids.js';
import { blank, iri, kindOf, langString, literal, STRING, type Term, tripleTerm, TYPED } from '../rdf/terms.js';
import type { Expression, Variable } from '../sparql/algebra.js';
import { ANY_OUTCOME, compareValues, COMPARISONS, EQUAL, GREATER, LESS, mirror } from './comparison.js';
import type { IdRange } from './context.js';
import { inlineValue } from './id-values.js';
import { compileScalar, isVolatile, NO_ROWS } from './scalar.js';
import { isMoment, type Result, truthOf, type Value, valueOf } from './value.js';

type Call = Extract<Expression, { type: 'call' }>;

interface Segment {
  /** One bit of a set of segments. */
  readonly bit: number;
  readonly from: number;
  readonly to: number;
  readonly sample: Value;
}

const SAMPLE_IRI = iri('');
const SAMPLES: readonly (readonly [from: number, sample: Value])[] = [
  [ids.FIRST_IRI, SAMPLE_IRI],
  [ids.FIRST_BLANK, blank('')],
  [ids.FIRST_TRIPLE, tripleTerm(SAMPLE_IRI, SAMPLE_IRI, SAMPLE_IRI)],
  [ids.FIRST_STRING, literal('')],
  [ids.FIRST_LANG_STRING, langString('', 'en')],
  [ids.FIRST_TYPED, literal('', '')],
  [ids.FALSE, inlineValue(ids.FALSE)],
  [ids.FIRST_DATE, inlineValue(ids.FIRST_DATE)],
  [ids.FIRST_INTEGER, inlineValue(ids.FIRST_INTEGER)],
];
const SEGMENTS = SAMPLES.map(([from, sample], i): Segment => {
  return { bit: 1 << i, from, to: SAMPLES[i + 1]?.[0] ?? ids.END_OF_IDS, sample };
});
const [IRIS, BLANKS, TRIPLES, STRINGS, LANG_STRINGS, TYPEDS, BOOLEANS, DATES, INTEGERS] = SEGMENTS.map(
  ({ bit }) => bit,
);
const ALL = (1 << SEGMENTS.length) - 1;
/** By TermKind. */
const BITS_OF_KINDS = [IRIS, BLANKS, STRINGS, LANG_STRINGS, TYPEDS, TRIPLES];

/** The segments within which a function of the variable, its first argument, has more than one value. */
const VARYING_SEGMENTS = new Map([
  ...['bound', 'isiri', 'isblank', 'isliteral'].map((name) => [name, 0] as const),
  ...['contains', 'strstarts', 'strends', 'regex', 'strlen', 'lcase', 'ucase', 'substr'].map(
    (name) => [name, STRINGS | LANG_STRINGS] as const,
  ),
  ['isnumeric', TYPEDS],
  ['lang', LANG_STRINGS],
  ['datatype', LANG_STRINGS | TYPEDS],
  ['str', ALL & ~BLANKS & ~TRIPLES],
]);

/** More are replaced by one around them all, which also keeps a long chain of conditions from taking quadratic time. */
const MAX_RANGES = 64;
const EVERYTHING: IdRange = { from: ids.FIRST_IRI, to: ids.END_OF_IDS, exact: false };

function isTheVariable(expression: Expression | undefined, variable: Variable): boolean {
  return expression?.type === 'variable' && expression.variable === variable;
}

function varyingSegments(expression: Expression, variable: Variable): number {
  if (expression.type !== 'call') return expression.type === 'term' ? 0 : ALL;
  const { name, args } = expression;
  if (name === 'now' || isVolatile(name)) return ALL;
  const own = isTheVariable(args[0], variable) ? VARYING_SEGMENTS.get(name) : undefined;
  return args.reduce((all, arg, i) => all | (i === 0 && own !== undefined ? own : varyingSegments(arg, variable)), 0);
}

/** Adds a range that starts no earlier than the others end. */
function append(ranges: IdRange[], from: number, to: number, exact: boolean): void {
  if (from >= to) return;
  const last = ranges.at(-1);
  if (last?.to === from && last.exact === exact) ranges[ranges.length - 1] = { from: last.from, to, exact };
  else ranges.push({ from, to, exact });
}

/** The first id of an inline segment whose value is above the constant, or with `orEqual` not below it. */
function firstAbove({ from, to, bit }: Segment, constant: Value, orEqual: boolean): number {
  const end = bit === BOOLEANS ? ids.TRUE + 1 : to;
  let low = from;
  for (let high = end; low < high;) {
    const middle = low + ((high - low) >> 1);
    const order = compareValues(inlineValue(middle), constant) ?? 0;
    if (order > 0 || (orEqual && order === 0)) high = middle;
    else low = middle + 1;
  }
  return low === end ? to : low;
}

interface Comparison {
  /** For which the comparison has the wanted answer, with the variable on the left. */
  readonly outcomes: number;
  readonly term: Term;
  readonly constant: Value;
}

function asComparison({ name, args }: Call, variable: Variable, wanted: boolean): Comparison | undefined {
  const operator = COMPARISONS.get(name);
  if (operator === undefined) return undefined;
  const onLeft = isTheVariable(args[0], variable);
  const other = args[onLeft ? 1 : 0];
  if (other.type !== 'term' || (!onLeft && !isTheVariable(args[1], variable))) return undefined;
  const outcomes = wanted ? operator : ANY_OUTCOME & ~operator;
  return { outcomes: onLeft ? outcomes : mirror(outcomes), term: other.term, constant: valueOf(other.term) };
}

function varyingInComparison(name: string, { outcomes, term, constant }: Comparison): number {
  const kind = kindOf(term);
  // A string is unequal to a well-typed literal, and neither equal nor unequal to an ill-typed one.
  if (name === '=' || name === '!=') return BITS_OF_KINDS[kind] | (kind === STRING && outcomes !== EQUAL ? TYPEDS : 0);
  if (kind === STRING) return STRINGS;
  return kind === TYPED && typeof constant === 'object' ? TYPEDS : 0;
}

/** Splits an inline segment around the constant, if its values compare with that. */
function appendInterval(ranges: IdRange[], segment: Segment, { outcomes, term, constant }: Comparison): boolean {
  if (segment.bit === DATES && isMoment(constant) && constant.type === 'date' && constant.zone !== undefined) {
    append(ranges, segment.from, segment.to, false);
    return true;
  }
  if (Number.isNaN(compareValues(segment.sample, constant) ?? NaN)) return false;
  const id = segment.bit === BOOLEANS ? ids.UNBOUND : ids.inlineId(term);
  const equalFrom = id || firstAbove(segment, constant, true);
  const equalTo = id ? id + 1 : firstAbove(segment, constant, false);
  if (outcomes & LESS) append(ranges, segment.from, equalFrom, true);
  if (outcomes & EQUAL) append(ranges, equalFrom, equalTo, true);
  if (outcomes & GREATER) append(ranges, equalTo, segment.to, true);
  return true;
}

function rangesOfTest(test: Call, variable: Variable, wanted: boolean): IdRange[] {
  const comparison = asComparison(test, variable, wanted);
  const varying = comparison ? varyingInComparison(test.name, comparison) : varyingSegments(test, variable);
  if (varying === ALL) return [EVERYTHING];
  let sample: Result;
  const scalar = compileScalar(test, { now: 0, variable: () => () => sample });
  const ranges: IdRange[] = [];
  for (const segment of SEGMENTS) {
    const isInline = (segment.bit & (BOOLEANS | DATES | INTEGERS)) !== 0;
    if (comparison && isInline && appendInterval(ranges, segment, comparison)) continue;
    sample = segment.sample;
    if (varying & segment.bit) append(ranges, segment.from, segment.to, false);
    else if (truthOf(scalar(NO_ROWS, 0)) === wanted) append(ranges, segment.from, segment.to, true);
  }
  return ranges;
}

/** The ids that are in both lists, or else in either. */
function combine(a: readonly IdRange[], b: readonly IdRange[], both: boolean): IdRange[] {
  const ranges: IdRange[] = [];
  for (let from = ids.FIRST_IRI, i = 0, j = 0; from < ids.END_OF_IDS;) {
    if (a[i]?.to === from) i++;
    if (b[j]?.to === from) j++;
    const next = [a.at(i), b.at(j)];
    const covering = next.filter((range) => range && range.from <= from);
    const to = Math.min(...next.map((range) => (!range ? ids.END_OF_IDS : range.from > from ? range.from : range.to)));
    const exactCount = covering.filter((range) => range?.exact).length;
    const needed = both ? 2 : 1;
    if (covering.length >= needed) append(ranges, from, to, exactCount >= needed);
    from = to;
  }
  return ranges.length <= MAX_RANGES
    ? ranges
    : [{ from: ranges[0].from, to: ranges[ranges.length - 1].to, exact: false }];
}

/** Where the effective boolean value can be the wanted one. */
function rangesOf(condition: Expression, variable: Variable, wanted: boolean): IdRange[] {
  if (condition.type !== 'call') return [EVERYTHING];
  const { name, args } = condition;
  if (name === '!') return rangesOf(args[0], variable, !wanted);
  if (name !== '&&' && name !== '||') return rangesOfTest(condition, variable, wanted);
  const both = (name === '&&') === wanted;
  return args.map((arg) => rangesOf(arg, variable, wanted)).reduce((a, b) => combine(a, b, both));
}

/**
 * Ascending, disjoint ranges outside which no stored or inline id passes all the conditions. An empty list means that
 * none can. Undefined if no id is ruled out and the conditions would still have to be checked.
 */
export function idRanges(conditions: readonly Expression[], variable: Variable): IdRange[] | undefined {
  if (conditions.length === 0) return undefined;
  const ranges = rangesOf({ type: 'call', name: '&&', args: conditions }, variable, true);
  const covered = ranges.reduce((sum, { from, to }) => sum + to - from, 0);
  return covered < EVERYTHING.to - EVERYTHING.from || ranges.every(({ exact }) => exact) ? ranges : undefined;
}
