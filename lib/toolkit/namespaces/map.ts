// A set of prefixes, with look-ups in both directions.
import type * as RDF from '@rdfjs/types';
import { checkOptions, invalid } from '../../engine/library/arguments.js';
import type { Prefixes } from '../../formats/format.js';
import { PREFIX } from '../../formats/names.js';
import { LOCAL_NAME } from '../../formats/turtle/term-writer.js';
import { WELL_KNOWN } from '../../formats/well-known.js';
import { TrefoilError } from '../../rdf/errors.js';
import { dataFactory } from '../../rdf/rdfjs.js';
import { checkIri, excerpt } from '../../rdf/valid-terms.js';
import { answerShorthand, SHORTHAND } from '../shorthand.js';
import { hasMethod, wrongKind } from '../values.js';
import { DECLARATION_FORMATS, type DeclarationFormat, declarationFormat, DECLARATIONS } from './declarations.js';

/** Namespaces by prefix, or pairs of the two. */
export type PrefixSource<Prefix extends string = string> =
  Readonly<Record<Prefix, string>> | Iterable<readonly [prefix: Prefix, namespace: string]>;

/** `ns.foaf('Person')` and `ns.foaf_Person`, for each prefix. */
export type Namespaces<Prefix extends string = keyof typeof WELL_KNOWN> = NamespaceMap & {
  readonly [Name in Prefix as Exclude<Name, keyof NamespaceMap>]: (localName?: string) => RDF.NamedNode;
} & { readonly [Name in `${Prefix}_${string}`]: RDF.NamedNode };

/** Schemes whose IRIs look like prefixed names. Any other is more likely a misspelt prefix. */
const SCHEMES_WITHOUT_HOST = /^(?:urn|mailto|tel|tag|data|did|doi|info|ark|file)$/i;

/** Whether the text can only be an IRI, although `http` is a well-known prefix. */
export function hasAuthority(text: string): boolean {
  return /^[a-z][a-z0-9+.-]*:\/\//i.test(text);
}

function unknownPrefix(prefix: string): TrefoilError {
  return new TrefoilError('INVALID_ARGUMENT', `The prefix "${excerpt(prefix)}" is not known.`);
}

export function checkMapping(prefix: string, namespace: string): void {
  if (typeof prefix !== 'string') wrongKind('a prefix', prefix);
  if (!PREFIX.test(prefix)) invalid(`"${excerpt(prefix)}" cannot be a prefix, which is a name such as foaf.`);
  if (typeof namespace !== 'string') wrongKind(`a namespace for the prefix "${prefix}"`, namespace);
  checkIri(namespace);
}

function pairsOf(source: PrefixSource): (readonly [string, string])[] {
  if (typeof source !== 'object' || source === null || source instanceof Promise) {
    wrongKind('prefixes, such as { ex: "http://example.org/" }', source);
  }
  return hasMethod(source, Symbol.iterator) ? [...(source as Iterable<[string, string]>)] : Object.entries(source);
}

/** Those of the first source win, both for a prefix and for a namespace. */
export function prefixesOf(...sources: (PrefixSource | undefined)[]): Prefixes {
  const prefixes = Object.create(null) as Record<string, string>;
  for (const source of sources) for (const [prefix, iri] of pairsOf(source ?? [])) prefixes[prefix] ??= iri;
  return prefixes;
}

export function splitPrefixes(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(/[\s,|]+/)).filter(Boolean);
}

function namedNode(iri: string): RDF.NamedNode {
  checkIri(iri);
  return dataFactory.namedNode(iri);
}

export class NamespaceMap implements Iterable<[prefix: string, namespace: string]> {
  /** In order of preference. */
  readonly #namespaces = new Map<string, string>();

  get size(): number {
    return this.#namespaces.size;
  }

  [Symbol.iterator](): Iterator<[prefix: string, namespace: string]> {
    return this.#namespaces.entries();
  }

  /** The namespace of the first known prefix. As everywhere, commas, bars and spaces separate prefixes. */
  get(...prefixes: string[]): string | undefined {
    const candidates = prefixes.length === 1 && prefixes[0] === '' ? prefixes : splitPrefixes(prefixes);
    return candidates.map((prefix) => this.#namespaces.get(prefix)).find(Boolean);
  }

  /** Adds a prefix, or gives it another namespace. */
  define(prefix: string, namespace: string): this {
    checkMapping(prefix, namespace);
    this.#namespaces.set(prefix, namespace);
    return this;
  }

  /** Takes `foaf:Person` and `foaf_Person`. A full IRI, with or without `<` and `>`, stays as it is. */
  expand(name: string): RDF.NamedNode {
    if (typeof name !== 'string') wrongKind('a name such as foaf:Person', name);
    if (name.startsWith('<') && name.endsWith('>')) return namedNode(name.slice(1, -1));
    if (hasAuthority(name)) return namedNode(name);
    const [, prefix, localName] =
      /^([^:]*):(.*)$/s.exec(name) ??
      SHORTHAND.exec(name) ??
      invalid(`"${excerpt(name)}" is neither an IRI nor a name such as foaf:Person.`);
    const namespace = this.#namespaces.get(prefix);
    if (namespace !== undefined) return namedNode(namespace + localName);
    if (name.includes(':') && SCHEMES_WITHOUT_HOST.test(prefix)) return namedNode(name);
    throw unknownPrefix(prefix);
  }

  /** A name that Turtle and SPARQL take as it is, from the longest namespace that gives one. */
  abbreviate(iri: string | RDF.NamedNode): string | undefined {
    const text = typeof iri === 'string' ? iri : iri.value;
    const [best] = [...this.#namespaces]
      .filter(([, namespace]) => text.startsWith(namespace) && LOCAL_NAME.test(text.slice(namespace.length)))
      .sort((a, b) => b[1].length - a[1].length);
    return best && `${best[0]}:${text.slice(best[1].length)}`;
  }

  /** All the prefixes of a namespace, sorted. */
  prefixesOf(namespace: string | RDF.NamedNode): string[] {
    const text = typeof namespace === 'string' ? namespace : namespace.value;
    return [...this.#namespaces.keys()].filter((prefix) => this.#namespaces.get(prefix) === text).sort();
  }

  /** The first of `prefixesOf`. */
  prefixOf(namespace: string | RDF.NamedNode): string | undefined {
    return this.prefixesOf(namespace)[0];
  }

  /** The known ones among these prefixes, sorted. Without any, all. */
  select(...prefixes: string[]): Record<string, string> {
    const wanted = new Set(splitPrefixes(prefixes));
    const pairs = [...this.#namespaces].filter(([prefix]) => prefixes.length === 0 || wanted.has(prefix));
    return Object.fromEntries(pairs.sort((a, b) => (a[0] < b[0] ? -1 : 1)));
  }

  toJSON(): Record<string, string> {
    return this.select();
  }

  /** A line for each prefix that `select` gives. */
  format(format: DeclarationFormat, ...prefixes: string[]): string {
    const name = declarationFormat(String(format));
    if (!name) {
      const problem = `There is no format "${excerpt(String(format))}" for prefixes.`;
      throw new TrefoilError('UNKNOWN_FORMAT', `${problem} Use one of: ${DECLARATION_FORMATS.join(', ')}.`);
    }
    const lines = Object.entries(this.select(...prefixes)).map((pair) => `${DECLARATIONS[name](...pair)}\n`);
    return lines.join('');
  }
}

answerShorthand(NamespaceMap.prototype, (map, name) => {
  const namespace = PREFIX.test(name) ? map.get(name) : undefined;
  if (namespace === undefined) return SHORTHAND.test(name) ? map.expand(name.replace('_', ':')) : undefined;
  return Object.assign((localName = '') => namedNode(namespace + localName), { toString: () => namespace });
});

/** The well-known prefixes, under any that are given. With `wellKnown: false`, only those given. */
export function namespaces<Prefix extends string>(
  prefixes: PrefixSource<Prefix>,
  options: { wellKnown: false },
): Namespaces<Prefix>;
export function namespaces<Prefix extends string = never>(
  prefixes?: PrefixSource<Prefix>,
  options?: { wellKnown?: boolean },
): Namespaces<Prefix | keyof typeof WELL_KNOWN>;
export function namespaces(prefixes?: PrefixSource, options: { wellKnown?: boolean } = {}): NamespaceMap {
  checkOptions(options, ['wellKnown']);
  const { wellKnown = true } = options;
  const map = new NamespaceMap();
  for (const pair of Object.entries(prefixesOf(prefixes, wellKnown ? WELL_KNOWN : undefined))) map.define(...pair);
  return map;
}
