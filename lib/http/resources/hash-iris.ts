// Finds the hash IRIs of a document. A client that looks up `doc#it` asks for `doc`, and the dictionary is not sorted,
// so each thread notes where the hash IRIs are: eight bytes for each, extended as the dictionary grows.
import { crc32 } from 'node:zlib';
import type { TermPage } from '../../rdf/batch.js';
import { FIRST_BLANK, FIRST_IRI } from '../../rdf/ids.js';
import { iri, type Term } from '../../rdf/terms.js';
import type { Graph } from './graph.js';

const NUMBER_SIGN = 0x23;
const FEW_IRIS = 100_000;

class HashIris {
  /** The first id not yet looked at. */
  #next = FIRST_IRI;
  #count = 0;
  /** A checksum of the part before the hash, then the id. */
  #entries = new Int32Array(256);

  extend(graph: Graph, lastId: number): void {
    while (this.#next <= lastId) {
      graph.checkpoint();
      const page = graph.snapshot.dictionary.page(this.#next);
      this.#scan(page, this.#next - page.firstId);
      this.#next = page.firstId + page.count;
    }
  }

  /** The ids that may belong to a document, in ascending order. */
  candidates(document: string): number[] {
    const checksum = crc32(document) | 0;
    const entries = this.#entries;
    const ids: number[] = [];
    for (let i = 0; i < this.#count; i += 2) if (entries[i] === checksum) ids.push(entries[i + 1]);
    return ids;
  }

  #scan({ bytes, offsets, firstId, count }: TermPage, from: number): void {
    for (let i = from; i < count; i++) {
      const hash = bytes.indexOf(NUMBER_SIGN, offsets[i]);
      if (hash < 0 || hash >= offsets[count]) return;
      while (offsets[i + 1] <= hash) i++;
      this.#add(crc32(bytes.subarray(offsets[i], hash)), firstId + i);
    }
  }

  #add(checksum: number, id: number): void {
    if (this.#count === this.#entries.length) {
      const larger = new Int32Array(this.#count * 2);
      larger.set(this.#entries);
      this.#entries = larger;
    }
    this.#entries[this.#count++] = checksum;
    this.#entries[this.#count++] = id;
  }
}

const byDictionary = new WeakMap<object, HashIris>();

function lastSubject(graph: Graph): number {
  const rows = graph.rowsBefore(FIRST_BLANK);
  return rows === 0 ? 0 : graph.cursor('spog').at(0, rows - 1);
}

/** Whether a thread's first search for hash IRIs is too short for a reader to notice. */
export function fewIris(graph: Graph): boolean {
  return lastSubject(graph) < FEW_IRIS;
}

/** The subjects whose IRI is the document's and a fragment. */
export function hashSubjects(graph: Graph, document: string): Term[] {
  if (document.includes('#')) return [];
  const { identity } = graph.snapshot.dictionary;
  const index = byDictionary.get(identity) ?? new HashIris();
  byDictionary.set(identity, index);
  index.extend(graph, lastSubject(graph));
  return index
    .candidates(document)
    .filter((id) => graph.ids(graph.range('spog', id), 1).length > 0)
    .map((id) => graph.term(id))
    .filter((term) => term.startsWith(`<${document}#`));
}

/** What a document describes: its own IRI, if that is a subject, and its hash IRIs. */
export function subjectsOf(graph: Graph, document: string): Term[] {
  return [...(graph.isSubject(iri(document)) ? [iri(document)] : []), ...hashSubjects(graph, document)];
}
