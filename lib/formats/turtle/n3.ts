// The parts of the n3 package that are used, which its published types do not describe. Its lexer is made to take
// what the grammar allows.
import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type { Quad } from '../../rdf/terms.js';
import { NAME_PART, NAME_START } from '../names.js';
import type { SyntaxFault, Token } from './faults.js';

export type Dialect = 'turtle' | 'trig' | 'n3';

type OnToken = (error: SyntaxFault | null, token?: Token) => void;

export interface StreamingLexer {
  /** The text that it has been given and has not yet made tokens of. */
  _input?: string | null;
  /** Where that text starts. */
  readonly _line?: number;
  _linePosition?: number;
  tokenize(input: EventEmitter, onToken: OnToken): void;
}

interface StreamingParser {
  parse(
    input: EventEmitter,
    callbacks: {
      onQuad(error: SyntaxFault | null, quad?: Quad | null): void;
      onPrefix(prefix: string, namespace: { value: string }): void;
    },
  ): void;
}

// The main module of n3 would also load a store and a reasoner, and an import would first scan these files for names.
const require = createRequire(import.meta.url);
const { default: Lexer } = require('n3/lib/N3Lexer.js') as { default: new (options: object) => StreamingLexer };
const { default: Parser } = require('n3/lib/N3Parser.js') as { default: new (options: object) => StreamingParser };

/** In place of the lexer's own. */
const PATTERNS = {
  // It refuses two dots in a row.
  _blank: new RegExp(
    String.raw`_:([${NAME_START}_0-9](?:[${NAME_PART}.]*[${NAME_PART}])?)(?=\.?[,;:!^\s#()[\]{}"'<>])`,
    'uy',
  ),
  // It refuses GRAPH[].
  _keyword: /(?:PREFIX|BASE|VERSION|GRAPH)(?=[\s#<"'[])/iy,
  // It would take the tag `version` for the directive. The token's value keeps the at sign instead.
  _langcode: /(@[a-z]+(?:-[a-z0-9]+)*)(?=[^a-z0-9])/iy,
};

export function createLexer(dialect: Dialect): StreamingLexer {
  return Object.assign(new Lexer({ n3: dialect === 'n3' }), PATTERNS);
}

export function createParser(
  dialect: Dialect,
  lexer: StreamingLexer,
  factory: object,
  baseIRI?: string,
): StreamingParser {
  const settings = { blankNodePrefix: '', formulaScopedBlankNodes: true, implicitEmptyPrefix: true };
  return new Parser({ format: dialect, lexer, factory, baseIRI, ...settings });
}
