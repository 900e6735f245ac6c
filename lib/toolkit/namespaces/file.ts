// Reads prefixes from a file: a table, JSON, or the declarations in Turtle, SPARQL or XML. prefix.cc exports all these.
import { fileURLToPath } from 'node:url';
import { checkOptions, invalid } from '../../engine/library/arguments.js';
import { readTextFile, STANDARD_INPUT } from '../../formats/input/text-file.js';
import { isJsonObject, readJson } from '../../formats/json/reader.js';
import { errorAt, placed, placeIn } from '../../formats/place.js';
import { TrefoilError } from '../../rdf/errors.js';
import { isAbsoluteIri } from '../../rdf/iri.js';
import { excerpt } from '../../rdf/valid-terms.js';
import { checkMapping, type Namespaces, namespaces } from './map.js';

export interface ReadNamespacesOptions {
  /** `false` leaves out the well-known prefixes. */
  wellKnown?: boolean;
  /** Leaves out the rows of a table whose third column is a later day. A Date, or `2013-08-16`. */
  at?: Date | string;
  /** Gets each entry that is not valid, which is then left out. Without it, the first is thrown. */
  onError?: (error: TrefoilError) => void;
}

interface Entry {
  /** Where it starts in the text. */
  position?: number;
  /** Gives nothing for an entry that does not apply, and throws for one that is not valid. */
  read(): [prefix: string, namespace: string] | undefined;
}

const HAS_DECLARATIONS = /(?:^|[\s.>])@?prefix\s+[^\s:]*:\s*</i;
// Comments, IRIs and strings are matched too, so that nothing inside them is taken for a declaration.
const TURTLE_TOKEN = new RegExp(
  [
    /(?<![\w:@?$/-])(@?prefix)\s(?:\s*([^\s:]*):\s*<([^>\r\n]*)>)?/,
    /#.*|<[^\s<>]*>|\\./,
    /"""[^]*?(?<!\\)"""|'''[^]*?(?<!\\)'''|"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);
const XML_TOKEN = /<!--[^]*?-->|(?<![^\s])xmlns(?::([^\s=]+))?\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITY = /<!ENTITY\s+(\S+)\s+(?:"([^"]*)"|'([^']*)')/g;
const NOT_A_ROW = /^\s*(?:#|;|\[.*\]\s*$|sep=.$|[\s,;|"]*$)/;
const ROW = /^ *(["']?)([^\s,;=|"':]*):?\1(?:\s*([,;=|])\s*|\s+)(?:"([^"]*)"|'([^']*)'|<([^>]*)>|(.+))(.*)$/;
const LAST_COMMENT = /\s#.*/;
const REVERSED_HEADING = /^\W*(?:namespace|[ui]r[il])\W+prefix\W*$/i;
const DAY = /^(\d{4})-?(\d\d)-?(\d\d)$/;

function dayOf(at: Date | string): string {
  const text = at instanceof Date ? String(at.toJSON()).slice(0, 10) : String(at);
  return DAY.exec(text)?.slice(1).join('') ?? invalid(`"${excerpt(text)}" is not a day such as 2013-08-16.`);
}

/** The prefix, the namespace, and the third column if there is one. */
function cellsOf(row: string): [string, string, string] | undefined {
  const [matched, , prefix, separator, ...rest] =
    ROW.exec(
      row
        .replace(/^\s+(?=\S+\s+\S)/, '')
        .replace(LAST_COMMENT, '')
        .trimEnd(),
    ) ?? [];
  if (matched === undefined) return undefined;
  const [doubleQuoted, singleQuoted, bracketed, bare, after] = rest;
  // Between tabs a space is part of the cell, and so a fault in the namespace.
  const boundary = separator && separator !== '=' ? separator : row.includes('\t') ? '\t' : /\s+(?=[#\d])/;
  const [first, third = ''] = (bare ?? after).split(boundary).map((cell) => cell.trim());
  return [prefix, doubleQuoted ?? singleQuoted ?? bracketed ?? first, third.replaceAll('"', '')];
}

function tableEntries(text: string, lastDay: string | undefined): Entry[] {
  const rows = [...text.matchAll(/^.+$/gm)].filter(([row]) => !NOT_A_ROW.test(row));
  const isReversed = REVERSED_HEADING.test(rows[0]?.[0] ?? '');
  if (isReversed) for (const row of rows) row[0] = row[0].trim().replace(/^(.*?)([\s,;|]+)([^\s,;|]*)$/, '$3$2$1');
  const [heading, secondHeading] = cellsOf(rows[0]?.[0] ?? '') ?? [];
  if (/^(?:prefix|name)/i.test(heading ?? '') && !isAbsoluteIri(secondHeading ?? '')) rows.shift();
  return rows.map(({ 0: row, index: position }) => ({
    position,
    read() {
      const [prefix, namespace, day] =
        cellsOf(row) ?? invalid(`Expected a prefix and a namespace, but found "${excerpt(row.trim())}".`);
      return lastDay !== undefined && day !== '' && dayOf(day) > lastDay ? undefined : [prefix, namespace];
    },
  }));
}

function turtleEntries(text: string): Entry[] {
  return [...text.matchAll(TURTLE_TOKEN)]
    .filter(([, keyword]) => keyword)
    .map(({ 2: prefix, 3: namespace, index: position }) => ({
      position,
      read: () =>
        namespace === undefined
          ? invalid('Expected a declaration such as PREFIX ex: <http://example.org/>.')
          : [prefix, namespace],
    }));
}

function xmlEntries(text: string): Entry[] {
  const entities = new Map([...text.matchAll(ENTITY)].map(([, name, a, b]) => [name, a ?? b]));
  entities.set('amp', '&').set('apos', "'").set('#38', '&');
  const expand = (reference: string, name: string): string =>
    entities.get(name) ?? invalid(`The entity ${excerpt(reference)} is not declared.`);
  return [...text.matchAll(XML_TOKEN)]
    .filter(([, , a, b]) => a || b)
    .map(({ 1: prefix = '', 2: a, 3: b, index: position }) => ({
      position,
      read: () => [prefix, (a ?? b).replace(/&([^;&]+);/g, expand)],
    }));
}

/** A JSON-LD context also defines terms, which are no prefixes. */
async function jsonEntries(text: string, file: string): Promise<Entry[]> {
  const document = await readJson([Buffer.from(text)], file);
  const context = isJsonObject(document) ? document['@context'] : undefined;
  const pairs = [context ?? document].flat().flatMap((map) => (isJsonObject(map) ? Object.entries(map) : []));
  return pairs.map(([prefix, value]) => ({
    read() {
      if (context === undefined) return [prefix, value as string];
      if (isJsonObject(value)) return value['@prefix'] === true ? [prefix, value['@id'] as string] : undefined;
      return !prefix.startsWith('@') && typeof value === 'string' && /[:/?#[\]@]$/.test(value)
        ? [prefix, value]
        : undefined;
    },
  }));
}

function entriesOf(text: string, file: string, lastDay: string | undefined): Entry[] | Promise<Entry[]> {
  if (/^\s*(?:\{|\[\s*\{)/.test(text)) return jsonEntries(text, file);
  if (/^\s*(?:<[^>]*>\s*)*?(?:<[^>]*\s)?xmlns[:=]|^\s*<[?!]/.test(text)) return xmlEntries(text);
  const declared = HAS_DECLARATIONS.test(text) ? turtleEntries(text) : [];
  return declared.length > 0 ? declared : tableEntries(text, lastDay);
}

/** A later entry for a prefix replaces an earlier one. `-` is standard input. */
export async function readNamespaces(
  path: string | URL,
  options: ReadNamespacesOptions = {},
): Promise<Namespaces<string>> {
  checkOptions(options, ['wellKnown', 'at', 'onError']);
  const { wellKnown, at, onError } = options;
  const lastDay = at === undefined ? undefined : dayOf(at);
  const name = path instanceof URL ? fileURLToPath(path) : path;
  const file = name === '-' ? STANDARD_INPUT : name;
  const text = await readTextFile(name);
  const entries = await entriesOf(text, file, lastDay);
  if (entries.length === 0) throw errorAt('RDF_SYNTAX', 'There are no prefixes in this.', { file });
  const found = new Map<string, string>();
  for (const { position, read } of entries) {
    try {
      const pair = read();
      if (!pair) continue;
      checkMapping(...pair);
      found.set(...pair);
    } catch (cause) {
      if (!(cause instanceof TrefoilError)) throw cause;
      const error = placed(cause, { file, line: position === undefined ? undefined : placeIn(text, position).line });
      if (!onError) throw error;
      onError(error);
    }
  }
  return namespaces(found, { wellKnown });
}
