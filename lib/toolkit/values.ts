// What programs hand to the toolkit: telling terms from plain values, and the literal that stands for a value.
import { randomBytes } from 'node:crypto';
import type * as RDF from '@rdfjs/types';
import { invalid } from '../engine/library/arguments.js';
import type { Term } from '../rdf/terms.js';
import { validLiteral } from '../rdf/valid-terms.js';
import { XSD } from '../rdf/vocabulary.js';

export type PlainValue = string | number | bigint | boolean | Date | URL;

/** For callers in plain JavaScript, who can pass anything. */
export function wrongKind(expected: string, value: unknown): never {
  const kind = value instanceof Promise ? 'a promise (is an await missing?)' : `a value of type ${typeof value}`;
  return invalid(`Expected ${expected}, not ${value === null || value === undefined ? value : kind}.`);
}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | undefined)?.[name] === 'function';
}

/** For what adds without waiting, and so cannot add to a database. */
export function checkDataset(into: RDF.DatasetCore | undefined): void {
  if (into === undefined || (hasMethod(into, 'add') && hasMethod(into, Symbol.iterator))) return;
  wrongKind('an RDF/JS dataset for into (with a database, pass the result to its add)', into);
}

export function isTerm(value: unknown): value is RDF.Term {
  return typeof (value as RDF.Term | undefined)?.termType === 'string';
}

function lexicalForm(value: PlainValue): [text: string, type: string] {
  if (typeof value === 'string') return [value, 'string'];
  if (typeof value === 'boolean') return [String(value), 'boolean'];
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return [String(value), 'integer'];
  if (typeof value === 'number') return [String(value).replace('Infinity', 'INF'), 'double'];
  if (value instanceof URL) return [value.href, 'anyURI'];
  if (!(value instanceof Date)) wrongKind('a string, a number, a boolean, a Date or a URL', value);
  if (Number.isNaN(value.getTime())) invalid('An invalid Date cannot be a literal.');
  // JavaScript gives the years outside 0 to 9999 a sign and six digits, and XSD takes neither.
  return [value.toISOString().replace(/^(?:\+|(-))0{0,2}/, '$1'), 'dateTime'];
}

/** Without a datatype, the one that suits the value. */
export function literalOf(value: PlainValue, datatype?: string): Term {
  const [text, type] = lexicalForm(value);
  const isDay = value instanceof Date && datatype === `${XSD}date`;
  return validLiteral(isDay ? text.slice(0, text.indexOf('T')) : text, datatype ?? XSD + type);
}

/** A blank node label, or the start of some, that no other call gives in this process or any other. */
export function freshLabel(): string {
  return `${(stem ??= `n${randomBytes(8).toString('hex')}`)}${labels++}`;
}

let stem: string | undefined;
let labels = 0;
