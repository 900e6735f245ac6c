// Works out from a syntax's `encode` how the row kernel can write the terms that need no escaping.
import { INTEGER_ZERO, inlineTerm } from '../../rdf/ids.js';
import { BLANK, IRI, LANG_STRING, SEPARATOR, STRING, termFromBody, TYPED } from '../../rdf/terms.js';
import type { TermSyntax } from './portable.js';

/** The fields are those of a shape in assembly/rows/memory.ts. */
export interface TermShape {
  readonly special: Uint8Array;
  readonly high: number;
  readonly header: number;
  readonly pieces: readonly [before: string, between: string, after: string];
}

// Stand-ins for a term's parts, which no syntax has in its own text.
const TEXT = '7654321';
const HEADER = 'qqq';

const FIRST_NON_ASCII = 0x80;
/** U+F000 starts with this byte. */
const FIRST_UNUSUAL = 0xef;
const NO_SHAPE: TermShape = { special: new Uint8Array(16), high: 0, header: 0, pieces: ['', '', ''] };

function shapeOf(sample: string, pattern: RegExp | undefined): TermShape {
  if (!pattern) return NO_SHAPE;
  const special = new Uint8Array(16);
  for (let byte = 0; byte < FIRST_NON_ASCII; byte++) {
    if (pattern.test(String.fromCharCode(byte))) special[byte & 15] |= 1 << (byte >> 4);
  }
  const parts = sample.split(new RegExp(`${TEXT}|${HEADER}`));
  return {
    special,
    high: pattern.test('é') ? FIRST_NON_ASCII : FIRST_UNUSUAL,
    header: parts.length === 2 ? 0 : sample.indexOf(HEADER) - sample.indexOf(TEXT),
    pieces: parts.length === 2 ? [parts[0], '', parts[1]] : [parts[0], parts[1], parts[2]],
  };
}

/** A shape for each kind of term but the triple term, then one for inline integers. */
export function shapesOf(syntax: TermSyntax): TermShape[] {
  const shapes = ([IRI, BLANK, STRING, LANG_STRING, TYPED] as const).map((kind) => {
    const sample = termFromBody(kind, kind >= LANG_STRING ? HEADER + SEPARATOR + TEXT : TEXT);
    return shapeOf(syntax.encode(sample), syntax.special[kind]);
  });
  return [...shapes, shapeOf(syntax.encode(inlineTerm(INTEGER_ZERO + Number(TEXT))), syntax.special[TYPED])];
}
