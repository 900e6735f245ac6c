// Shorthands for testing what reads and writes RDF.
import assert from 'node:assert/strict';
import { readQuads } from '#lib/formats/input/input.js';
import { requireFormat } from '#lib/formats/registry.js';
import { quadToLine } from '#lib/formats/term-text.js';
import { kindOf, partsOf, TRIPLE } from '#lib/rdf/terms.js';

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** The bytes of a text, in chunks of a size. */
export function cut(text, size = Infinity) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let start = 0; start < bytes.length; start += size) chunks.push(bytes.subarray(start, start + size));
  return chunks;
}

export async function parse(format, text, { chunkSize, ...options } = {}) {
  return (await collect(requireFormat(format).parse(cut(text, chunkSize), { file: 'data', ...options }))).flat();
}

export async function serialize(format, quads, options) {
  return (await collect(requireFormat(format).serialize([quads], options))).join('');
}

export async function read(input, options) {
  return (await collect(readQuads([input].flat(), options))).flat();
}

/** Sorted N-Quads lines without their ending. */
export function lines(quads) {
  return [...new Set(quads.map((quad) => quadToLine(quad).slice(0, -3)))].sort();
}

function flatten(term) {
  return kindOf(term) === TRIPLE ? ['(', ...partsOf(term).flatMap(flatten)] : [term];
}

function distinctRows(quads) {
  const rows = quads.map(({ subject, predicate, object, graph = '' }) => [
    graph,
    subject,
    predicate,
    ...flatten(object),
  ]);
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
}

/** The renaming extended so that it turns one row into another, if that can be done. */
function extend(renaming, row, target) {
  const extended = new Map(renaming);
  const fits = (term, i) => {
    if (term[0] !== '_' || target[i][0] !== '_') return term === target[i];
    if (!extended.has(term) && ![...extended.values()].includes(target[i])) extended.set(term, target[i]);
    return extended.get(term) === target[i];
  };
  return row.length === target.length && row.every(fits) ? extended : undefined;
}

function canRename([row, ...rest], targets, renaming) {
  if (!row) return true;
  return targets.some((target) => {
    const extended = extend(renaming, row, target);
    return extended && canRename(rest, targets, extended);
  });
}

/** For small datasets: equal but for blank node labels, order and repeats. It looks inside triple terms too. */
export function assertSameDataset(actual, expected) {
  const [rows, targets] = [distinctRows(actual), distinctRows(expected)];
  if (rows.length === targets.length && canRename(rows, targets, new Map())) return;
  assert.deepEqual(lines(actual), lines(expected));
  assert.fail('The datasets differ, though they are written alike.');
}
