// The updates that the update part sends. Scattered ones are made of the data's own terms, so they fall all over it.
import { type Client, bodyOf, queryRequest } from '../client.js';

const TIMEOUT_MS = 60_000;
const PROPERTIES = 10;
const INTEGER = '<http://www.w3.org/2001/XMLSchema#integer>';

function randomIndexes(): (length: number) => number {
  let state = 1;
  return (length) => Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * length);
}

export class Triples {
  /** A random sample of the data, each as its subject, predicate and object. */
  readonly #known: string[][];
  readonly #objects = new Map<string, string[]>();
  readonly #pick = randomIndexes();
  #made = 0;
  #taken = 0;

  private constructor(known: string[][]) {
    this.#known = known;
    known.forEach((triple, i) => {
      const other = this.#pick(i + 1);
      [known[i], known[other]] = [known[other], triple];
    });
    for (const [, predicate, object] of known) {
      const objects = this.#objects.get(predicate) ?? [];
      objects.push(object);
      this.#objects.set(predicate, objects);
    }
  }

  /** Takes about this share of the triples of the default graph. */
  static async sample(client: Client, endpoint: URL, share: number): Promise<Triples> {
    const query = `CONSTRUCT { ?s ?p ?o } { ?s ?p ?o FILTER (RAND() < ${share.toExponential()}) }`;
    const reply = await client.send(queryRequest(endpoint, query), TIMEOUT_MS);
    if (reply.status !== 200) throw new Error(`${query} got HTTP ${reply.status}: ${bodyOf(reply)}`);
    const known = Array.from(bodyOf(reply).matchAll(/^(<\S+>) (<\S+>) ((?:<[^<]|").*) \.$/gm), (match) =>
      match.slice(1),
    );
    if (known.length === 0) throw new Error('The default graph has no triples to take terms from.');
    return new Triples(known);
  }

  /** A known subject and predicate with a text that is new, so that the dictionary is written too. */
  single(): string {
    const [subject, predicate] = this.#any(this.#known);
    return `${subject} ${predicate} "value ${this.#made++}" .`;
  }

  /** New resources, each with a type, texts, numbers and a link to the one before. */
  resources(count: number): string[] {
    return Array.from({ length: count }, () => {
      const [id, property] = [Math.floor(this.#made / PROPERTIES), this.#made++ % PROPERTIES];
      const objects = [`<urn:bench:type${id % 5}>`, `<urn:bench:item${id - 1}>`, `"${id % 977}"^^${INTEGER}`];
      return `<urn:bench:item${id}> <urn:bench:p${property}> ${objects.at(property) ?? `"text ${property} of ${id}"`} .`;
    });
  }

  /** Known subjects and predicates, each with the object that the predicate has elsewhere. */
  scattered(count: number): string[] {
    return Array.from({ length: count }, () => {
      const [subject, predicate] = this.#any(this.#known);
      return `${subject} ${predicate} ${this.#any(this.#objects.get(predicate) as string[])} .`;
    });
  }

  /** Triples of the data, none of which is given twice until all have been. */
  existing(count: number): string[] {
    return Array.from({ length: count }, () => `${this.#known[this.#taken++ % this.#known.length].join(' ')} .`);
  }

  #any<Item>(list: readonly Item[]): Item {
    return list[this.#pick(list.length)];
  }
}
