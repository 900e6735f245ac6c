// Algebra with holes where a request's constants go. A template is compiled once for a shape, and then fills in the
// constants of each request, sharing all the parts that have none.
import { TrefoilError } from '../rdf/errors.js';
import { MAX_DEPTH } from './limits.js';
import type { Constant } from './tokens.js';

export type Filler<Value> = (constants: readonly Constant[]) => Value;

/** Stands in for a value until the template is filled. The translation may move it about, but not look at it. */
export function hole<Value>(filler: Filler<Value>): Value {
  return filler as Value;
}

/** The hole for the constant of a token. */
export function constantAt<Value>(token: number): Value {
  return hole((constants) => constants[token] as Value);
}

export function tooDeep(): TrefoilError {
  return new TrefoilError(
    'LIMIT_EXCEEDED',
    `The request is more than ${MAX_DEPTH} levels deep. Each OPTIONAL, MINUS, BIND, AS and arithmetic operator in a ` +
      'row is a level; split it into smaller requests or subqueries.',
  );
}

type Part = Record<string, unknown>;

function compileArray(items: readonly unknown[], depth: number): Filler<unknown> | undefined {
  const fillers = items.map((item) => compile(item, depth));
  if (fillers.every((filler) => filler === undefined)) return undefined;
  return (constants) => {
    const filled = items.slice();
    for (let i = 0; i < filled.length; i++) {
      const filler = fillers[i];
      if (filler) filled[i] = filler(constants);
    }
    return filled;
  };
}

/** Triples are most of a query, and an object literal is several times as fast as a copy of any object. */
function compileTriple({ subject, predicate, object }: Part): Filler<unknown> {
  return (constants) => ({
    subject: typeof subject === 'function' ? (subject as Filler<unknown>)(constants) : subject,
    predicate: typeof predicate === 'function' ? (predicate as Filler<unknown>)(constants) : predicate,
    object: typeof object === 'function' ? (object as Filler<unknown>)(constants) : object,
  });
}

function compileObject(part: Part, depth: number): Filler<unknown> | undefined {
  if (depth > MAX_DEPTH) throw tooDeep();
  if ('predicate' in part && !('graph' in part)) return compileTriple(part);
  const keys: string[] = [];
  const fillers: Filler<unknown>[] = [];
  for (const key in part) {
    const filler = compile(part[key], depth + 1);
    if (filler) fillers[keys.push(key) - 1] = filler;
  }
  if (keys.length === 0) return undefined;
  return (constants) => {
    const filled = { ...part };
    for (let i = 0; i < keys.length; i++) filled[keys[i]] = fillers[i](constants);
    return filled;
  };
}

/** Undefined if the value has no holes. */
function compile(value: unknown, depth: number): Filler<unknown> | undefined {
  if (typeof value === 'function') return value as Filler<unknown>;
  if (typeof value !== 'object') return undefined;
  return Array.isArray(value) ? compileArray(value, depth) : compileObject(value as Part, depth);
}

export function compileTemplate<Value extends object>(template: Value): Filler<Value> {
  return (compile(template, 0) as Filler<Value> | undefined) ?? (() => template);
}
