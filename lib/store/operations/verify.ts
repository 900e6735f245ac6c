// Reads all of a store and checks it against itself. Each part is checked alone, so one fault does not hide the others.
import { messageOf, TrefoilError } from '../../rdf/errors.js';
import { DEFAULT_GRAPH, DICTIONARY_RANGES, isInlineId, kindOfId } from '../../rdf/ids.js';
import { corruption, faultOf, type PageType, readPage } from '../pages/format.js';
import type { StoreReader } from '../reader.js';
import { type Contents, INDEX_NAMES, type Root } from '../root.js';
import type { IndexName } from '../snapshot.js';
import { LeafRows } from './leaf-rows.js';
import { listPages } from './page-list.js';
import { verifyDictionary } from './verify-dictionary.js';
import { verifyTree } from './verify-tree.js';

export interface Verdict {
  /** A line for each part that is damaged. */
  readonly faults: string[];
  /** How many pages the versions have. */
  readonly pages: number;
}

function mix(hash: number, id: number, factor: number): number {
  const product = Math.imul(hash ^ id, factor);
  return product ^ (product >>> 15);
}

/** The count of some quads and two sums of their hashes, which do not depend on their order. */
class Fingerprint {
  readonly #sums = new Int32Array(2);
  #count = 0;

  add(s: number, p: number, o: number, g: number): void {
    this.#count++;
    this.#sums[0] += mix(
      mix(mix(mix(mix(1, s, 0x85ebca6b), p, 0xc2b2ae35), o, 0x27d4eb2f), g, 0x165667b1),
      0,
      0x9e3779b1,
    );
    this.#sums[1] += mix(
      mix(mix(mix(mix(2, g, 0xcc9e2d51), o, 0x1b873593), p, 0x7feb352d), s, 0x846ca68b),
      0,
      0x2c1b3c6d,
    );
  }

  toString(): string {
    return `${this.#count} ${this.#sums.join(' ')}`;
  }
}

class VersionCheck {
  readonly #reader: StoreReader;
  readonly #contents: Contents;
  readonly #leaves: LeafRows;
  /** Of SPOG, once that has passed: all quads, and those in named graphs. */
  #expected: { all: string; named: string } | undefined;

  constructor(reader: StoreReader, contents: Contents) {
    this.#reader = reader;
    this.#contents = contents;
    this.#leaves = new LeafRows(reader.treePages);
  }

  dictionary(): void {
    verifyDictionary(this.#reader, this.#leaves, this.#contents.dictionary);
  }

  index(name: IndexName): void {
    const [s, p, o, g] = [...'spog'].map((letter) => name.indexOf(letter));
    const [all, named] = [new Fingerprint(), new Fingerprint()];
    verifyTree(this.#reader.treePages, this.#leaves, this.#contents.trees[name], (rows) => {
      for (let at = 0; at < rows.length; at += 4) all.add(rows[at + s], rows[at + p], rows[at + o], rows[at + g]);
      if (name !== 'spog') return;
      for (let at = 0; at < rows.length; at += 4) {
        for (let column = 0; column < 3; column++) this.#checkId(rows[at + column]);
        if (rows[at + 3] !== DEFAULT_GRAPH) named.add(rows[at], rows[at + 1], rows[at + 2], rows[at + 3]);
      }
    });
    if (name === 'spog') this.#expected = { all: String(all), named: String(named) };
    if (this.#expected && String(all) !== this.#expected[name === 'gspo' ? 'named' : 'all']) {
      throw corruption('it does not hold the same quads as spog');
    }
  }

  graphs(): void {
    const { treePages } = this.#reader;
    const { graphs, gspo } = this.#contents.trees;
    const cursor = this.#reader.view(this.#contents, 0, {}).indexes.gspo.cursor();
    let listed = 0;
    verifyTree(treePages, this.#leaves, graphs, (rows) => {
      for (let at = 0; at < rows.length; at += 4) {
        this.#checkId(rows[at]);
        const key = rows.subarray(at, at + 1);
        listed += cursor.upperBound(key, 1) - cursor.lowerBound(key, 1);
      }
    });
    if (listed !== gspo.size) throw corruption(`${gspo.size - listed} quads are in graphs that it lacks`);
  }

  #checkId(id: number): void {
    const kind = kindOfId(id);
    const index = id - DICTIONARY_RANGES[kind][0];
    if (index >= 0 && index < this.#contents.dictionary.counts[kind]) return;
    if (!isInlineId(id)) throw corruption(`no term has the id ${id}`);
  }
}

/** Checks all of the last version, and that the further pages of those before it are there and intact. */
export function verify(reader: StoreReader, versions: readonly Root[]): Verdict {
  const faults: string[] = [];
  const check = (part: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      // Nonsense under a good checksum can make the reading code fail in any way.
      if (error instanceof TrefoilError && error.code !== 'CORRUPTION') throw error;
      faults.push(`${part}: ${faultOf(messageOf(error))}`);
    }
  };
  const [latest, ...earlier] = versions.toReversed();
  const version = new VersionCheck(reader, latest);
  check('the dictionary', () => version.dictionary());
  for (const name of INDEX_NAMES) check(`the index ${name}`, () => version.index(name));
  check('the list of graphs', () => version.graphs());
  check('the prefixes', () => reader.prefixes(latest.prefixes));
  if (faults.length > 0) return { faults, pages: 0 };

  const pages = listPages(reader.treePages, latest, new Map<number, PageType>());
  // A map's iterator goes on to what is added later, as long as it has not been told that there is no more.
  const unread = pages.entries();
  let read = 0;
  for (; read < pages.size; read++) unread.next();
  for (const root of earlier) {
    check(`version ${root.version}`, () => {
      listPages(reader.treePages, root, pages);
      while (read < pages.size) {
        read++;
        const [id, type] = unread.next().value as [number, PageType];
        readPage(reader, id, type);
      }
    });
  }
  return { faults, pages: pages.size };
}
