// The one kind of error that Trefoil throws on purpose. Programs match on its code, so a code never changes.

export type ErrorCode =
  | 'BUSY'
  | 'CANCELLED'
  | 'CLOSED'
  | 'CORRUPTION'
  | 'DATABASE_EXISTS'
  | 'DATABASE_LOCKED'
  | 'DATABASE_NOT_FOUND'
  | 'ENCODING'
  | 'FORMAT_TOO_NEW'
  | 'GRAPH_EXISTS'
  | 'GRAPH_NOT_FOUND'
  | 'INVALID_ARGUMENT'
  | 'INVALID_SETTING'
  | 'INVALID_STATE'
  | 'IO'
  | 'LEASE_EXPIRED'
  | 'LIMIT_EXCEEDED'
  | 'MEMORY_LIMIT'
  | 'NOT_ACCEPTABLE'
  | 'NOT_A_DATABASE'
  | 'NOT_EXPRESSIBLE'
  | 'OUTBOUND_REFUSED'
  | 'OUTCOME_UNKNOWN'
  | 'PRECONDITION_FAILED'
  | 'RDF_SYNTAX'
  | 'RULE_SYNTAX'
  | 'SERVICE_FAILED'
  | 'SPARQL_SYNTAX'
  | 'TIMEOUT'
  | 'UNAVAILABLE'
  | 'UNKNOWN_FORMAT'
  | 'UNSUPPORTED'
  | 'VERSION_NOT_FOUND';

export interface ErrorDetails {
  cause?: unknown;
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1, in characters. */
  column?: number;
}

/** The message stands alone: it names the cause, the place where there is one, and the remedy where there is one. */
export class TrefoilError extends Error {
  override readonly name = 'TrefoilError';
  readonly code: ErrorCode;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(code: ErrorCode, message: string, { cause, file, line, column }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.file = file;
    this.line = line;
    this.column = column;
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
