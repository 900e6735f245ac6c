// The pass in front of sparqljs. It splits a request into its shape, which is all that the grammar and the translation
// to algebra see, and its constants. The rows of a VALUES and the quads of a DATA block count as one constant each.
import { literal, type Quad, type Term } from '../rdf/terms.js';
import type { ValuesRow } from './algebra.js';
import { MAX_TOKENS } from './limits.js';
import { type Declared, readDeclarations, scanPrologue } from './prologue.js';
import { QuadDataReader } from './quad-data.js';
import { isConstant, isVariableKind, type Prologue, type Scanner } from './scanner.js';
import { quote, type Source } from './source.js';

export type Constant = Term | readonly ValuesRow[] | readonly Quad[] | Prologue;

/** A token is known by its number, which indexes each of the arrays. */
export class Tokens {
  readonly source: Source;
  /**
   * The shape: the scanner's kinds, and `INSERT DATA`, `DELETE DATA` and `DELETE WHERE`. A VALUES is that keyword, its
   * variables, and `rows`. IRI is followed by `base` if there is one.
   */
  readonly kinds: string[] = [];
  /** For a constant its term, for `rows` and DATA their content, for `base` a string, and else the prologue. */
  readonly constants: Constant[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  constructor(source: Source) {
    this.source = source;
  }

  add(kind: string, constant: Constant, { start, end }: Scanner): void {
    if (this.kinds.push(kind) > MAX_TOKENS) {
      const problem = `the request has more than ${MAX_TOKENS} words and signs. VALUES can hold a list of any length`;
      throw this.source.error(start, problem, 'LIMIT_EXCEEDED');
    }
    this.constants.push(constant);
    this.starts.push(start);
    this.ends.push(end);
  }

  /** A token as it was written, for a message. */
  quote(token: number): string {
    return quote(this.source.text.slice(this.starts[token], this.ends[token]));
  }

  error(token: number, problem: string, code?: 'LIMIT_EXCEEDED' | 'UNSUPPORTED'): Error {
    return this.source.error(this.starts[token], problem, code);
  }
}

function readValue(scanner: Scanner, closer: string): Term | undefined {
  if (isConstant(scanner.kind)) return scanner.term;
  if (scanner.kind === 'UNDEF') return undefined;
  throw scanner.unexpected(`an IRI, a literal, UNDEF or “${closer}”`);
}

function readRow(scanner: Scanner, width: number): ValuesRow {
  const { kind, start } = scanner;
  const row: (Term | undefined)[] = [];
  if (kind !== '(' && kind !== '()') throw scanner.unexpected('a row of values between “(” and “)”, or “}”');
  if (kind === '(') while (scanner.next() !== ')') row.push(readValue(scanner, ')'));
  if (row.length === width) return row;
  const problem = `this row has ${row.length} of the ${width} values that VALUES names. UNDEF leaves a variable unbound`;
  throw scanner.source.error(start, row.length < width ? problem : 'this row has more values than there are variables');
}

/** Starts on the keyword, and ends on the closing brace. */
function readValues(scanner: Scanner, tokens: Tokens): void {
  const variables = new Set<string>();
  const addVariable = (expected: string): void => {
    if (!isVariableKind(scanner.kind)) throw scanner.unexpected(expected);
    if (variables.has(scanner.kind)) throw scanner.error(`VALUES names ${quote(scanner.kind)} twice`);
    variables.add(scanner.kind);
    tokens.add(scanner.kind, scanner.prologue, scanner);
  };
  const opening = scanner.next();
  const single = opening !== '(' && opening !== '()';
  if (single) addVariable('a variable or “(”');
  if (opening === '(') while (scanner.next() !== ')') addVariable('a variable or “)”');
  if (scanner.next() !== '{') throw scanner.unexpected('“{”');
  const rows: ValuesRow[] = [];
  while (scanner.next() !== '}') rows.push(single ? [readValue(scanner, '}')] : readRow(scanner, variables.size));
  tokens.add('rows', rows, scanner);
}

/** The tokens end with `end`, or with the first that is `unknown`, for the grammar to say what it expected there. */
export function tokenise(source: Source, base: string | undefined, remember: boolean): Tokens {
  const scanner = scanPrologue(source, base, remember);
  const tokens = new Tokens(source);
  let data: QuadDataReader | undefined;
  let declared: Declared | undefined;
  for (;;) {
    const { kind, prologue } = scanner;
    const last = tokens.kinds.length;
    tokens.add(kind, isConstant(kind) ? scanner.term : prologue, scanner);
    switch (kind) {
      case 'end':
      case 'unknown':
        return tokens;
      case 'VALUES':
        readValues(scanner, tokens);
        break;
      case 'IRI':
      case 'URI':
        if (prologue.base !== undefined) tokens.add('base', literal(prologue.base), scanner);
        break;
      case 'INSERT':
      case 'DELETE': {
        const second = scanner.next();
        if (second !== 'DATA' && (second !== 'WHERE' || kind !== 'DELETE')) continue;
        tokens.kinds[last] = `${kind} ${second}`;
        tokens.ends[last] = scanner.end;
        if (second === 'DATA') tokens.constants[last] = (data ??= new QuadDataReader(scanner)).read(kind === 'DELETE');
        break;
      }
    }
    const endsOperation = kind === ';' && scanner.nesting === 0;
    scanner.next();
    if (endsOperation) declared = readDeclarations(scanner, Infinity, declared);
  }
}
