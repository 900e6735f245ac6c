// Measures how often two quad patterns really join, by looking up evenly spaced rows of the smaller in the larger.
// Counts alone cannot show that two properties never occur together, or that one value has most of the rows.
import { accessesFor, keysOf, prefixIds } from '../access.js';
import type { Access } from '../plan.js';
import { domainIn, type QuadPattern } from '../quad-pattern.js';
import type { Statistics } from '../statistics.js';
import { common, NO_VARIABLES } from '../variables.js';

const SAMPLE_SIZE = 48;

const columns = Array.from({ length: 4 }, () => new Int32Array(SAMPLE_SIZE));
const starts = new Float64Array(SAMPLE_SIZE);
const ends = new Float64Array(SAMPLE_SIZE);

/** How many times more matches the sample had than the counts suggest, or 1 if the patterns cannot be sampled. */
export function sampleJoin(a: QuadPattern, b: QuadPattern, statistics: Statistics): number {
  const [small, large] = a.rows <= b.rows ? [a, b] : [b, a];
  const shared = common(small.variables, large.variables);
  const covers = (access: Access): boolean => keysOf(access).length === shared.length;
  const probed = accessesFor(large, shared).find((access) => access.index !== 'gspo' && covers(access));
  if (!probed || shared.length === 0) return 1;

  const [scanned] = accessesFor(small, NO_VARIABLES);
  const [start, end] = statistics.range(scanned.index, prefixIds(scanned));
  const size = Math.min(SAMPLE_SIZE, end - start);
  const cursor = statistics.cursor(scanned.index);
  const keys = columns.slice(0, probed.prefix);
  for (const [column, key] of keys.entries()) {
    const place = probed.places[column];
    const source = scanned.places.indexOf(place);
    for (let i = 0; i < size; i++)
      key[i] =
        typeof place === 'number' ? place : cursor.at(source, start + Math.floor(((i + 0.5) * (end - start)) / size));
  }
  statistics.cursor(probed.index).probe(keys, size, starts, ends);
  let found = 0;
  for (let i = 0; i < size; i++) found += ends[i] - starts[i];

  let expected = size * large.rows;
  for (const variable of shared) expected /= Math.max(domainIn(small, variable), domainIn(large, variable));
  // Half a match on both sides keeps a sample that found nothing from promising that there is nothing.
  return (found + 0.5) / (expected + 0.5);
}
