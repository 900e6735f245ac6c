// The datatypes whose values Trefoil knows, and the way from a literal to its value and back.
import { literal, type Term } from '../terms.js';
import { XSD } from '../vocabulary.js';
import { type Duration, DURATION_TYPES, durationText, parseDuration } from './duration.js';
import { type Moment, MOMENT_TYPES, momentText, parseMoment } from './moment.js';
import { INTEGER_BOUNDS, isExact, type Numeric, numericText, parseNumeric } from './numeric.js';

export interface BooleanValue {
  readonly type: 'boolean';
  readonly value: boolean;
  readonly term: Term | undefined;
}

/** `term` is the literal that the value was read from. A computed value has none, and is written canonically. */
export type TypedValue = BooleanValue | Numeric | Moment | Duration;

export interface Datatype {
  /** The type of its values: itself, or the one that it restricts. */
  readonly base: TypedValue['type'];
  /** Undefined if the text is not a lexical form of the datatype. */
  parse(text: string, term?: Term): TypedValue | undefined;
}

const datatypes = new Map<string, Datatype>();

function define(name: string, base: Datatype['base'], parse: Datatype['parse']): void {
  datatypes.set(XSD + name, { base, parse });
}

define('boolean', 'boolean', (text, term) => {
  const value = text === 'true' || text === '1';
  return value || text === 'false' || text === '0' ? { type: 'boolean', value, term } : undefined;
});
for (const [name, [min, max]] of Object.entries(INTEGER_BOUNDS)) {
  define(name, 'integer', (text, term) => {
    const number = parseNumeric(text, 'integer', term);
    const fits = number && isExact(number) && number.value.coefficient >= min && number.value.coefficient <= max;
    return fits ? number : undefined;
  });
}
for (const type of ['decimal', 'float', 'double'] as const) {
  define(type, type, (text, term) => parseNumeric(text, type, term));
}
for (const type of MOMENT_TYPES) define(type, type, (text, term) => parseMoment(text, type, term));
for (const type of DURATION_TYPES) define(type, type, (text, term) => parseDuration(text, type, term));
define('dateTimeStamp', 'dateTime', (text, term) => {
  const value = parseMoment(text, 'dateTime', term);
  return value?.zone === undefined ? undefined : value;
});

/** By IRI. xsd:string is not among them, as its literals are their own values. */
export const DATATYPES: ReadonlyMap<string, Datatype> = datatypes;

export function isNumericType(type: TypedValue['type']): type is Numeric['type'] {
  return type === 'integer' || type === 'decimal' || type === 'double' || type === 'float';
}

export function canonicalText(value: TypedValue): string {
  if (value.type === 'boolean') return String(value.value);
  if ('value' in value) return numericText(value);
  return 'months' in value ? durationText(value) : momentText(value);
}

/** What comes before the text in a literal, by type. */
const HEADS = Object.fromEntries([...datatypes.values()].map(({ base }) => [base, literal('', XSD + base)]));

export function literalOf(value: TypedValue): Term {
  return value.term ?? ((HEADS[value.type] + canonicalText(value)) as Term);
}
