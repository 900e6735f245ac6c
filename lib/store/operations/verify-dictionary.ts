// Checks that the dictionary has a term for each id that it gave out, and that each term leads back to its id alone.
import { isUtf8 } from 'node:buffer';
import { hashTerm } from '../../kernels/term-hash.js';
import type { TermPage } from '../../rdf/batch.js';
import { DICTIONARY_RANGES, inlineId, kindOfId, UNBOUND } from '../../rdf/ids.js';
import { type TermKind, TYPED } from '../../rdf/terms.js';
import { type DictionaryRoot, directoryEntries, StoredDictionary } from '../dictionary/dictionary.js';
import { corruption } from '../pages/format.js';
import type { StoreReader } from '../reader.js';
import type { LeafRows } from './leaf-rows.js';
import { verifyTree } from './verify-tree.js';

function verifyTerms(dictionary: StoredDictionary, page: number, { firstId, count, offsets, bytes }: TermPage): void {
  const kind = kindOfId(firstId);
  if (!isUtf8(bytes)) throw corruption(`the terms of page ${page} are not UTF-8`);
  for (let i = 0, id = firstId; i < count; i++, id++) {
    const [start, end] = [offsets[i], offsets[i + 1]];
    if (start > end) throw corruption(`the terms of page ${page} do not fit in it`);
    const found = dictionary.find(kind, hashTerm(kind, bytes, start, end), bytes, start, end);
    if (found === UNBOUND) throw corruption(`term ${id} cannot be found by its hash`);
    if (found !== id || (kind === TYPED && inlineId(dictionary.term(id)) !== UNBOUND)) {
      throw corruption(`term ${id} has a second id`);
    }
  }
}

/** Throws at the first fault. */
export function verifyDictionary({ treePages, termPages }: StoreReader, leaves: LeafRows, root: DictionaryRoot): void {
  for (const tree of [root.directory, ...root.hashes]) verifyTree(treePages, leaves, tree);
  const dictionary = new StoredDictionary(treePages, termPages, root, {});
  const nextIds = root.counts.map((_, kind) => DICTIONARY_RANGES[kind as TermKind][0]);
  for (const { firstId, page } of directoryEntries(treePages, root.directory)) {
    const { terms } = termPages.get(page);
    const kind = kindOfId(firstId);
    if (terms.firstId !== firstId || firstId !== nextIds[kind]) {
      throw corruption(`page ${page} does not go on from term ${nextIds[kind]}`);
    }
    nextIds[kind] += terms.count;
    verifyTerms(dictionary, page, terms);
  }
  for (const [kind, count] of root.counts.entries()) {
    const stored = nextIds[kind] - DICTIONARY_RANGES[kind as TermKind][0];
    if (stored !== count) throw corruption(`there are ${stored} terms of kind ${kind}, and the commit says ${count}`);
  }
  const terms = root.counts.reduce((sum, count) => sum + count, 0);
  const hashes = root.hashes.reduce((sum, { size }) => sum + size, 0);
  if (hashes !== terms) throw corruption(`there are ${hashes} hashes for ${terms} terms`);
}
