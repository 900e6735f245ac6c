// The characters of names, which Turtle took from XML, and how any blank node label is written with them.
import { hexOf } from '../rdf/valid-terms.js';

/** PN_CHARS_BASE, as the inside of a character class with the `u` flag. */
export const NAME_START =
  'A-Za-z\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
/** PN_CHARS. */
export const NAME_PART = `\\u0300-\\u036F${NAME_START}_\\-0-9\\xB7\\u203F-\\u2040`;
/** PN_PREFIX, or the empty prefix. */
export const PREFIX = new RegExp(`^(?:[${NAME_START}][${NAME_PART}.]*(?<!\\.))?$`, 'u');

/** Starts the labels that parsers make up. No syntax with a grammar for labels lets one start with it. */
export const GENERATED = '-';

const REWRITTEN = 'gen-';
const GENERATED_LABEL = /^-\d+$/;
// Dots are valid inside a label, but not every parser takes them.
const TURTLE_LABEL = new RegExp(`^[${NAME_START}_0-9][${NAME_PART}]*$`, 'u');
const DOTTED_LABEL = /^\w+(?:\.[\w-]+){1,16}$/;

function rewrite(label: string): string {
  if (GENERATED_LABEL.test(label)) return REWRITTEN + label.slice(1);
  return REWRITTEN + '_' + label.replace(/[^A-Za-z0-9-]/gu, (character) => `_${hexOf(character)}_`);
}

/** A label that is valid after `_:`. Most stay as they are, and two labels never become one. */
export function writableLabel(label: string): string {
  const valid = TURTLE_LABEL.test(label) || DOTTED_LABEL.test(label);
  return valid && !label.startsWith(REWRITTEN) ? label : rewrite(label);
}

/** The same for formats that take only ASCII letters and digits, starting with a letter. */
export function alphanumericLabel(label: string): string {
  if (/^[A-Za-y][A-Za-z0-9]*$/.test(label)) return label;
  if (GENERATED_LABEL.test(label)) return 'zz' + label.slice(1);
  return 'z' + label.replace(/[^A-Za-y0-9]/gu, (character) => `z${hexOf(character).replace(/^0+/, '')}z`);
}

/** For formats whose labels are any text: keeps a document's own apart from the generated ones. */
export function documentLabel(label: string): string {
  return label.startsWith(GENERATED) ? GENERATED + label : label;
}
