// Rows of terms as the ids and dictionary pages that result writers read, without a store.
import { DICTIONARY_RANGES, FIRST_INLINE, inlineId, inlineTerm, kindOfId } from '#lib/rdf/ids.js';
import { bodyOf, kindOf } from '#lib/rdf/terms.js';

function pageOf(firstId, terms) {
  const bodies = terms.map((term) => Buffer.from(bodyOf(term)));
  const offsets = new Int32Array(terms.length + 1).fill(3);
  bodies.forEach((body, i) => (offsets[i + 1] = offsets[i] + body.length));
  return { firstId, count: terms.length, offsets, bytes: Buffer.concat([Buffer.alloc(3), ...bodies]) };
}

/** `rows` are arrays of terms or undefined. The terms that `madeUp` picks get negative ids. */
export function termTable(rows, { batchSize = 1024, pageSize = 64, madeUp = () => false } = {}) {
  const byKind = [[], [], [], [], [], []];
  const invented = [];
  const ids = new Map([[undefined, 0]]);
  const firstOf = (kind) => DICTIONARY_RANGES[kind][0];
  const newId = (term) =>
    madeUp(term) ? -invented.push(term) : firstOf(kindOf(term)) + byKind[kindOf(term)].push(term) - 1;
  for (const term of rows.flat()) if (!ids.has(term)) ids.set(term, inlineId(term) || newId(term));
  const pages = byKind.map((terms, kind) =>
    Array.from({ length: Math.ceil(terms.length / pageSize) }, (_, n) =>
      pageOf(firstOf(kind) + n * pageSize, terms.slice(n * pageSize, (n + 1) * pageSize)),
    ),
  );
  const terms = {
    identity: {},
    term(id) {
      if (id < 0) return invented[-id - 1];
      return id >= FIRST_INLINE ? inlineTerm(id) : byKind[kindOfId(id)][id - firstOf(kindOfId(id))];
    },
    page: (id) => pages[kindOfId(id)][Math.floor((id - firstOf(kindOfId(id))) / pageSize)],
  };
  const batches = [];
  for (let start = 0; start < rows.length; start += batchSize) {
    const part = rows.slice(start, start + batchSize);
    const columns = rows[0].map((_, column) => Int32Array.from(part, (row) => ids.get(row[column])));
    batches.push({ length: part.length, columns });
  }
  const open = (position = 0) => ({ terms, next: async () => batches[position++] });
  return { terms, batches, open };
}
