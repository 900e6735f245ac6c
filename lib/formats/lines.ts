// N-Triples and N-Quads as streams, in both directions.
import type { Quad } from '../rdf/terms.js';
import { termTooLong } from '../rdf/valid-terms.js';
import { type Bytes, type Parse, refuseNamedGraphs, type Serialize } from './format.js';
import { parseLine } from './line-parser.js';
import { placed } from './place.js';
import { quadToLine } from './term-text.js';
import { decodeUtf8, MAX_PENDING_TEXT } from './text.js';

async function* parseLines(bytes: Bytes, allowGraph: boolean, file?: string): AsyncGenerator<Quad[]> {
  const place = { file, line: 1 };
  let unfinished = '';
  let afterReturn = false;
  for await (const piece of decodeUtf8(bytes, file)) {
    const text = afterReturn && piece[0] === '\n' ? piece.slice(1) : piece;
    afterReturn = piece.endsWith('\r');
    const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    const quads: Quad[] = [];
    for (const line of lines) {
      const quad = parseLine(line, allowGraph, place);
      if (quad) quads.push(quad);
      place.line++;
    }
    if (unfinished.length > MAX_PENDING_TEXT) throw placed(termTooLong(), place);
    if (quads.length > 0) yield quads;
  }
  const last = parseLine(unfinished, allowGraph, place);
  if (last) yield [last];
}

export const parseNTriples: Parse = (bytes, { file }) => parseLines(bytes, false, file);
export const parseNQuads: Parse = (bytes, { file }) => parseLines(bytes, true, file);

export const serializeNTriples: Serialize = async function* (batches) {
  for await (const quads of batches) {
    refuseNamedGraphs('N-Triples', quads);
    yield quads.map(quadToLine).join('');
  }
};

export const serializeNQuads: Serialize = async function* (batches) {
  for await (const quads of batches) yield quads.map(quadToLine).join('');
};
