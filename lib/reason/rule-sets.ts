// Finds rules by the name of a shipped set or by a path, and follows their includes.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readTextFile, STANDARD_INPUT } from '../formats/input/text-file.js';
import { errorAt, type Place } from '../formats/place.js';
import { escapeIri } from '../rdf/iri.js';
import { excerpt } from '../rdf/valid-terms.js';
import type { Rule } from './rule.js';
import { parseRules } from './syntax/parse.js';

export interface RuleSet {
  readonly rules: Rule[];
  /** Those that its files declare. */
  readonly prefixes: Record<string, string>;
}

/** The name of a shipped set, a path, a `file:` URL, or the rules themselves. */
export type RuleSource = string | URL | { readonly text: string };

/** Each shipped set, with the names of Jena's sets and includes that it stands in for. */
const SHIPPED: Readonly<Record<string, readonly string[]>> = {
  rdfs: ['rdfs-b', 'rdfs-b-tuned', 'rdfs-fb', 'rdfs-fb-lp-expt', 'rdfs-fb-tgc'],
  'rdfs-noresource': ['rdfs-fb-tgc-noresource'],
  'owl-rl': ['owl-fb', 'owl-fb-micro', 'owl-fb-mini', 'owl', 'owlmicro', 'owlmini'],
  'daml-micro': [],
};

/** The path of a set or a file. `folder` is where a relative one starts, and `place` where it was asked for. */
function locate(name: string, folder: string, place: Place): string {
  const lowered = name.toLowerCase();
  const shipped = Object.keys(SHIPPED).find((set) => set === lowered || SHIPPED[set].includes(lowered));
  if (shipped) return fileURLToPath(new URL(`../../../config/rules/${shipped}.rules`, import.meta.url));
  if (/^(?!file:\/\/(?:localhost)?\/)[a-z][a-z\d+.-]+:\/\//i.test(name)) {
    throw errorAt(
      'UNSUPPORTED',
      `Rules are not fetched from a URL. Save ${excerpt(name)} as a file, and name that.`,
      place,
    );
  }
  const local = /^file:\//i.test(name) ? fileURLToPath(name) : name.replace(/^file:/i, '');
  const path = isAbsolute(local) ? local : join(folder, local);
  if (name !== '' && existsSync(path)) return path;
  const sets = Object.keys(SHIPPED).join(', ');
  throw errorAt('IO', `There is no rule set or file "${excerpt(name, 300)}". The rule sets are ${sets}.`, place);
}

/** A path of `-` is standard input. A file is read once, however often it is included. */
export async function loadRules(source: RuleSource): Promise<RuleSet> {
  const set: RuleSet = { rules: [], prefixes: {} };
  const seen = new Set<string>();

  async function addText(text: string, path?: string, file = path): Promise<void> {
    const baseIRI = path && escapeIri(pathToFileURL(path).href);
    const { includes, rules, prefixes } = parseRules(text, { file, baseIRI });
    for (const { name, place } of includes) await addFile(locate(name, dirname(path ?? '.'), place));
    for (const rule of rules) set.rules.push(rule);
    Object.assign(set.prefixes, prefixes);
  }

  async function addFile(path: string): Promise<void> {
    if (seen.size < seen.add(resolve(path)).size) await addText(await readTextFile(path), path);
  }

  if (source === '-') await addText(await readTextFile('-'), undefined, STANDARD_INPUT);
  else if (typeof source === 'string' || source instanceof URL) await addFile(locate(String(source), '.', {}));
  else await addText(source.text);
  if (set.rules.length > 0) return set;
  throw errorAt('RULE_SYNTAX', 'There are no rules in it.', { file: typeof source === 'string' ? source : 'The text' });
}
