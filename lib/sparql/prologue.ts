// Reads BASE and PREFIX declarations. Clients send the same ones with every request, so recent ones are remembered.
import { BoundedCache } from './bounded-cache.js';
import { type Prologue, Scanner } from './scanner.js';
import type { Source } from './source.js';

/** Declarations in their usual form. It only finds where they end; the scanner reads and checks them. */
const USUAL_DECLARATIONS = /(?:\s*PREFIX\s+[\w-]*:\s*<[^<>\s]*>){0,200}/iy;

export type Declared = Map<string, string>;

const prologues = new BoundedCache<Prologue>(100_000);
const records = new WeakMap<Prologue, Readonly<Record<string, string>>>();

/**
 * Reads declarations from the current token on, and leaves the scanner on the token after them. They are added to a copy
 * of the scanner's prefixes, which may be remembered ones, or to `own`, a copy that an earlier call gave.
 */
export function readDeclarations(scanner: Scanner, until = Infinity, own?: Declared): Declared | undefined {
  if (scanner.kind !== 'BASE' && scanner.kind !== 'PREFIX') return own;
  const prefixes = own ?? new Map(scanner.prologue.prefixes);
  scanner.prologue = { base: scanner.prologue.base, prefixes };
  do {
    if (scanner.kind === 'BASE') scanner.prologue = { base: scanner.nextIriReference(), prefixes };
    else prefixes.set(scanner.nextPrefix(), scanner.nextIriReference());
  } while (scanner.end < until && (scanner.next() === 'BASE' || scanner.kind === 'PREFIX'));
  return prefixes;
}

/** A scanner on the first token after the request's opening declarations. */
export function scanPrologue(source: Source, base: string | undefined, remember: boolean): Scanner {
  USUAL_DECLARATIONS.lastIndex = 0;
  USUAL_DECLARATIONS.test(source.text);
  const end = USUAL_DECLARATIONS.lastIndex;
  const key = `${base?.length} ${base}${source.text.slice(0, end)}`;
  const known = prologues.get(key);
  const scanner = known ? new Scanner(source, known, end) : new Scanner(source, { base, prefixes: new Map() });
  if (!known && end > 0) {
    scanner.next();
    readDeclarations(scanner, end);
  }
  if (scanner.end === end) {
    if (!known && remember) prologues.set(key, scanner.prologue);
    scanner.next();
  }
  readDeclarations(scanner);
  return scanner;
}

export function prefixesOf(prologue: Prologue): Readonly<Record<string, string>> {
  let record = records.get(prologue);
  if (!record) records.set(prologue, (record = Object.freeze(Object.fromEntries(prologue.prefixes))));
  return record;
}
