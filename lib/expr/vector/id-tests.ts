// Tests that most ids answer by themselves: their kind, their identity, and the order of inline values.
import { filterKernels, type Interval, NOT_DECIDED, type Verdicts } from '../../kernels/filters.js';
import type { Batch } from '../../rdf/batch.js';
import {
  END_OF_IDS,
  FIRST_DATE,
  FIRST_INLINE,
  FIRST_INTEGER,
  FIRST_IRI,
  FIRST_STRING,
  FIRST_TRIPLE,
  FIRST_TYPED,
  TRUE,
  UNBOUND,
} from '../../rdf/ids.js';
import { STRING, type Term } from '../../rdf/terms.js';
import { isNumericType } from '../../rdf/xsd/datatypes.js';
import type { Expression } from '../../sparql/algebra.js';
import { EQUAL, GREATER, LESS } from '../comparison.js';
import { LiteralHeaders } from '../literal-headers.js';
import { compareIds } from '../order/compare.js';
import { OrderKeys } from '../order/keys.js';
import { DATE_TIME_CLASS } from '../order/values.js';
import { outcomeOfOrdered, outcomesFor } from './arithmetic.js';
import { Node, type Scope, TestNode, truthId } from './node.js';
import { compareTagged, NumberColumn, UNDECIDED } from './numbers.js';
import { Numerals } from './numerals.js';

const RESOURCES: Interval = [FIRST_IRI, FIRST_TRIPLE];
const INTEGERS: Interval = [FIRST_INTEGER, END_OF_IDS];

/** Among the `decided` ids, a test is true for those in an interval, or if `inverted` for those outside it. */
export interface RangeTest {
  readonly decided: Interval;
  readonly interval: Interval;
  readonly inverted: boolean;
}

/** One unsigned comparison, for a width that is not negative. */
function within(id: number, from: number, width: number): boolean {
  return (id - from) >>> 0 < width >>> 0;
}

export class RangeNode extends TestNode {
  readonly #test: RangeTest;
  readonly #makeGeneral: (() => Node) | undefined;
  #general: Node | undefined;

  /** `makeGeneral` gives a node that is quicker than the plain path for batches with other ids. */
  constructor(expression: Expression, scope: Scope, test: RangeTest, makeGeneral?: () => Node) {
    super(expression, scope);
    this.#test = test;
    this.#makeGeneral = makeGeneral;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const ids = batch.columns[this.column];
    const { decided, interval, inverted } = this.#test;
    const outside = inverted === (wanted === TRUE);
    let count = filterKernels().selectInterval(ids, length, decided, interval, outside, selection);
    if (count !== NOT_DECIDED) return count;
    if (this.#makeGeneral) return (this.#general ??= this.#makeGeneral()).select(batch, wanted, selection);

    const decidedFrom = decided[0] | 0;
    const decidedWidth = (decided[1] - decidedFrom) | 0;
    const from = interval[0] | 0;
    const width = (interval[1] - from) | 0;
    const flip = +outside;
    count = 0;
    for (let row = 0; row < length; row++) {
      const id = ids[row];
      selection[count] = row;
      if (within(id, decidedFrom, decidedWidth)) count += +within(id, from, width) ^ flip;
      else count += +(this.truthAt(batch, row) === wanted);
    }
    return count;
  }
}

/** Whether the id is that of a term which equals only itself, and is unequal to every other such term. */
function isPlain(id: number): boolean {
  return id >= FIRST_IRI && id < FIRST_TYPED && (id < FIRST_TRIPLE || id >= FIRST_STRING);
}

/** Compares two variables. */
export class PairNode extends TestNode {
  readonly #operator: number;
  readonly #isEquality: boolean;
  readonly #left: Node;
  readonly #right: Node;
  readonly #keys = new OrderKeys(this.scope.context.terms);
  readonly #leftNumbers = new NumberColumn();
  readonly #rightNumbers = new NumberColumn();

  constructor(expression: Expression, scope: Scope, operator: number, left: Node, right: Node) {
    super(expression, scope);
    this.#operator = operator;
    this.#isEquality = ((operator & LESS) === 0) === ((operator & GREATER) === 0);
    this.#left = left;
    this.#right = right;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const outcomes = outcomesFor(this.#operator, wanted);
    const left = this.#left.ids(batch);
    const right = this.#right.ids(batch);
    // IRIs and blank nodes have no order, but the order of their ids tells whether they are equal.
    const decided = this.#isEquality && length > 0 && left[0] < FIRST_INTEGER ? RESOURCES : INTEGERS;
    const verdicts: Verdicts = [Math.sign(outcomes & LESS), Math.sign(outcomes & EQUAL), Math.sign(outcomes & GREATER)];
    let count = filterKernels().selectPairs(left, right, length, decided, verdicts, selection);
    if (count !== NOT_DECIDED) return count;

    count = 0;
    for (let row = 0; row < length; row++) {
      const outcome = this.#outcome(left[row], right[row], batch, row);
      selection[count] = row;
      count += outcome === UNDECIDED ? +(this.truthAt(batch, row) === wanted) : +((outcome & outcomes) !== 0);
    }
    return count;
  }

  /** The seconds between two stored timestamps, roughly, or NaN. */
  #gap(a: number, b: number): number {
    const instant = this.#keys.keyOf(a);
    if (this.#keys.valueClass !== DATE_TIME_CLASS) return NaN;
    const gap = instant - this.#keys.keyOf(b);
    return this.#keys.valueClass === DATE_TIME_CLASS ? gap : NaN;
  }

  #outcome(a: number, b: number, batch: Batch, row: number): number {
    if (a === UNBOUND || b === UNBOUND) return 0;
    if (a >= FIRST_INTEGER && b >= FIRST_INTEGER) return outcomeOfOrdered(a, b);
    const days = FIRST_INTEGER - FIRST_DATE;
    if (within(a, FIRST_DATE, days) && within(b, FIRST_DATE, days)) return outcomeOfOrdered(a, b);
    if (isPlain(a) && isPlain(b)) {
      if (this.#isEquality) return outcomeOfOrdered(a, b);
      const { terms } = this.scope.context;
      return terms.kind(a) === STRING && terms.kind(b) === STRING ? outcomeOfOrdered(compareIds(a, b, terms), 0) : 0;
    }
    const gap = this.#gap(a, b);
    if (Math.abs(gap) > 0) return outcomeOfOrdered(gap, 0);
    const x = this.#leftNumbers.reserve(batch.length, this.scope.context.memory);
    const y = this.#rightNumbers.reserve(batch.length, this.scope.context.memory);
    this.#left.numberAt(batch, row, x);
    this.#right.numberAt(batch, row, y);
    return compareTagged(x.tags[row], x.values[row], y.tags[row], y.values[row]);
  }
}

export class SameTermNode extends TestNode {
  readonly #left: Node;
  readonly #right: Node;

  constructor(expression: Expression, scope: Scope, left: Node, right: Node) {
    super(expression, scope);
    this.#left = left;
    this.#right = right;
  }

  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const { length } = batch;
    const left = this.#left.ids(batch);
    const right = this.#right.ids(batch);
    const flip = +(wanted !== TRUE);
    let count = 0;
    for (let row = 0; row < length; row++) {
      selection[count] = row;
      if (left[row] !== UNBOUND && right[row] !== UNBOUND) count += +(left[row] === right[row]) ^ flip;
    }
    return count;
  }
}

/** IN or NOT IN, of a variable and a list of terms that each equal only themselves. */
export class MembershipNode extends Node {
  readonly #members: ReadonlySet<number>;
  readonly #negated: boolean;

  constructor(expression: Expression, scope: Scope, members: readonly Term[], negated: boolean) {
    super(expression, scope);
    this.#members = new Set(members.map((member) => scope.context.terms.id(member)));
    this.#negated = negated;
  }

  protected override computeId(batch: Batch, row: number): number {
    return this.computeTruth(batch, row);
  }

  protected override computeTruth(batch: Batch, row: number): number {
    const id = batch.columns[this.column][row];
    return isPlain(id) ? truthId(this.#members.has(id) !== this.#negated) : super.computeTruth(batch, row);
  }
}

/** isNumeric of a variable. Only a made-up term, or a number in a rare form, has to be decoded. */
export class IsNumericNode extends TestNode {
  override select(batch: Batch, wanted: number, selection: Int32Array): number {
    const ids = batch.columns[this.column];
    const { terms } = this.scope.context;
    const [headers, numerals] = [LiteralHeaders.of(terms), Numerals.of(terms)];
    let count = 0;
    for (let row = 0; row < batch.length; row++) {
      const id = ids[row];
      let isNumber: boolean | undefined;
      if (id >= FIRST_INLINE || within(id, FIRST_IRI, FIRST_TYPED - FIRST_IRI)) isNumber = id >= FIRST_INTEGER;
      else if (id >= FIRST_TYPED) {
        const { datatype } = headers.headerOf(id, terms);
        if (!datatype || !isNumericType(datatype.base)) isNumber = false;
        else if (!Number.isNaN(numerals.nearestDouble(id, terms))) isNumber = true;
      }
      selection[count] = row;
      count += +((isNumber === undefined ? this.truthAt(batch, row) : truthId(isNumber)) === wanted);
    }
    return count;
  }
}
