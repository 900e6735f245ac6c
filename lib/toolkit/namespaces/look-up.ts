// Answers the words of a command line: prefixes, prefixed names and IRIs.
import { invalid } from '../../engine/library/arguments.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { type DeclarationFormat, declarationFormat, DECLARATIONS } from './declarations.js';
import { hasAuthority, type NamespaceMap, splitPrefixes } from './map.js';

interface Answer {
  prefixes: string[];
  /** The other spelling of a name. */
  spelling?: string;
}

function requirePrefix(known: NamespaceMap, prefix: string): string {
  if (known.get(prefix) !== undefined) return prefix;
  const lower = prefix.toLowerCase();
  const remedy =
    known.get(lower) === undefined
      ? '"trefoil ns" lists those that are, and --prefixes FILE adds more.'
      : `Did you mean ${lower}?`;
  return invalid(`The prefix "${excerpt(prefix)}" is not known. ${remedy}`);
}

function answerIri(known: NamespaceMap, iri: string): Answer {
  // People often leave off a namespace's last character.
  const prefixes = ['', '#', '/'].map((end) => known.prefixesOf(iri + end)).find((found) => found.length > 0);
  if (prefixes) return { prefixes };
  const spelling = known.abbreviate(iri);
  if (spelling !== undefined) return { prefixes: [spelling.split(':')[0]], spelling };
  const twin = iri.replace(/^http(s?):/, (_, secure) => (secure ? 'http:' : 'https:'));
  const near = known.abbreviate(twin)?.split(':')[0];
  const hint = near === undefined ? '' : ` The prefix ${near} is for <${known.get(near)}>.`;
  return invalid(`No known prefix abbreviates <${excerpt(iri)}>.${hint}`);
}

function answerName(known: NamespaceMap, word: string): Answer {
  const [, prefix, localName] = /^([^:]*):(.*)$/s.exec(word) ?? /^([^_]+)_(.+)$/s.exec(word) ?? [];
  if (prefix === undefined || known.get(word) !== undefined) return { prefixes: [requirePrefix(known, word)] };
  if (known.get(prefix) === undefined && [...known].some(([, namespace]) => word.startsWith(namespace))) {
    return answerIri(known, word);
  }
  return { prefixes: [requirePrefix(known, prefix)], spelling: localName ? known.expand(word).value : undefined };
}

/**
 * Prefixes and namespaces give declarations. A name gives its IRI and an IRI its name, unless a format is asked for,
 * which a last word can also do, as `rdf,foaf.sparql` does. Without words, all prefixes are declared.
 */
export function lookUp(known: NamespaceMap, words: readonly string[], format?: DeclarationFormat): string {
  if (words.length === 0) return known.format(format ?? 'turtle');
  const answers = words.flatMap((word) => {
    if (hasAuthority(word) || /^<.*>$/s.test(word)) return answerIri(known, word.replace(/^<(.*)>$/s, '$1'));
    const [, list = word, extension = ''] = /^([^:_]+)\.(\w+)$/.exec(word) ?? [];
    const named = declarationFormat(extension);
    format ??= named;
    return splitPrefixes([named ? list : word]).map((name) => answerName(known, name));
  });
  if (answers.length === 0) invalid('Name a prefix, such as foaf.');
  const spellings = format ? [] : answers.flatMap(({ spelling }) => spelling ?? []);
  const declared = answers.flatMap(({ prefixes, spelling }) => (format || spelling === undefined ? prefixes : []));
  const declare = DECLARATIONS[format ?? 'turtle'];
  const declarations = [...new Set(declared)].sort().map((prefix) => declare(prefix, known.get(prefix) ?? ''));
  return [...declarations, ...spellings, ''].join('\n');
}
