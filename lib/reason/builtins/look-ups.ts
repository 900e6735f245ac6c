// The built-ins that look at the triples: negation, counting and RDF lists.
import { equalValues } from '../../expr/comparison.js';
import { orderValues } from '../../expr/order/values.js';
import { isMoment, isNumeric, type Value, valueOf } from '../../expr/value.js';
import { FIRST, NIL, REST } from '../../rdf/standard-terms.js';
import { isLiteralKind, kindOf, literal, type Term, textOf } from '../../rdf/terms.js';
import { XSD_INTEGER } from '../../rdf/vocabulary.js';
import { isVariable, type Slot, type TriplePattern } from '../../sparql/algebra.js';
import type { Facts } from '../facts.js';
import type { Call } from '../rule.js';
import { type Builtin, type BuiltinTable, LAST, sameValue } from './definition.js';

/** Three variables, since one that is repeated would ask for the same term twice. */
const ANY: readonly Slot[] = ['?.s', '?.p', '?.o'];

function pattern(subject = ANY[0], predicate = ANY[1], object = ANY[2]): TriplePattern[] {
  return [{ subject, predicate, object }];
}

const integer = (value: number): Term => literal(String(value), XSD_INTEGER);
const isNumber = (term: Slot | undefined): boolean =>
  term !== undefined && !isVariable(term) && isNumeric(valueOf(term));

/** Sorting brings equal values together. A date with a zone and one without can tie, and yet are not equal. */
function countValues(literals: readonly Term[]): number {
  const zoned = (value: Value): number => Number(isMoment(value) && value.zone !== undefined);
  const values = literals.map(valueOf).sort((a, b) => orderValues(a, b) || zoned(a) - zoned(b));
  return values.filter((value, i) => i === 0 || !equalValues(values[i - 1], value)).length;
}

/** Undefined unless the list ends in rdf:nil. */
function membersOf(list: Term, facts: Facts): Term[] | undefined {
  const members = new Map<Term, Term>();
  for (let cell = list; cell !== NIL;) {
    const [[first], [rest]] = [facts.objects(cell, FIRST), facts.objects(cell, REST)];
    if (first === undefined || rest === undefined || members.has(cell)) return undefined;
    members.set(cell, first);
    cell = rest;
  }
  return [...members.values()];
}

const READS_LISTS = { reads: () => [...pattern(undefined, FIRST), ...pattern(undefined, REST)], mayPassLater: true };

/** A built-in whose first argument is a list. It fails on anything else. */
function onList(count: number, use: (members: Term[], others: Term[], facts: Facts) => boolean | Term[]): Builtin {
  return {
    ...READS_LISTS,
    arity: [count, count],
    run([list, ...others], { facts }) {
      const members = membersOf(list, facts);
      return members !== undefined && use(members, others, facts);
    },
  };
}

function listsEqual(wanted: boolean): Builtin {
  return onList(2, (members, [list], facts) => {
    const others = membersOf(list, facts);
    if (!others) return false;
    return wanted === (members.length === others.length && members.every((member, i) => sameValue(member, others[i])));
  });
}

/** Concludes a triple for each member of the list that stands at this position of it. */
function listMap(position: 0 | 2): Builtin {
  return {
    ...READS_LISTS,
    arity: [3, 3],
    side: 'head',
    writes: ({ inputs }: Call) => pattern(...inputs.with(position, undefined)),
    run(triple, { facts }) {
      for (const member of membersOf(triple[position], facts) ?? []) facts.addOne(triple.with(position, member));
      return true;
    },
  };
}

export const LOOK_UPS: BuiltinTable = {
  noValue: {
    arity: [2, 3],
    wildcards: true,
    reads: ({ inputs: [subject, predicate, object] }) =>
      pattern(subject, predicate, isNumber(object) ? undefined : object),
    run([subject, predicate, object], { facts }) {
      if (!isNumber(object)) return !facts.has(subject, predicate, object);
      return !facts.objects(subject, predicate).some((other) => sameValue(other, object));
    },
  },
  countLiteralValues: {
    arity: [3, 3],
    firstOutput: LAST,
    reads: ({ inputs }) => pattern(...inputs),
    mayPassLater: true,
    run([subject, predicate], { facts }) {
      return [integer(countValues(facts.objects(subject, predicate).filter((term) => isLiteralKind(kindOf(term)))))];
    },
  },
  listContains: onList(2, (members, [term]) => members.some((member) => sameValue(member, term))),
  listNotContains: onList(2, (members, [term]) => !members.some((member) => sameValue(member, term))),
  listLength: { ...onList(2, (members) => [integer(members.length)]), firstOutput: LAST },
  listEntry: {
    ...onList(3, (members, [index]) => {
      const member = isNumber(index) ? members[Number(textOf(index))] : undefined;
      return member !== undefined && [member];
    }),
    firstOutput: LAST,
  },
  listEqual: listsEqual(true),
  listNotEqual: listsEqual(false),
  listMapAsSubject: listMap(0),
  listMapAsObject: listMap(2),
};
