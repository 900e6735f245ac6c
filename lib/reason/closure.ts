// The closure of a database's triples under some rules, worked out beside the database, which it only reads.
import { DEFAULT_GRAPH, FIRST_BLANK, FIRST_TRIPLE } from '../rdf/ids.js';
import { iri, type Quad, type Term } from '../rdf/terms.js';
import { isVariable } from '../sparql/algebra.js';
import type { Snapshot } from '../store/snapshot.js';
import { builtinOf } from './builtins/index.js';
import { Facts } from './facts.js';
import { Findings, type Inconsistency } from './findings.js';
import { reachFixpoint } from './fixpoint.js';
import { inferredGraphs } from './inferred-graphs.js';
import { Limits } from './limits.js';
import type { Rule } from './rule.js';
import { RunTerms } from './run-terms.js';
import type { NewExecution } from './running-rule.js';
import { OWL, type SchemaName, SCHEMAS } from './schemas.js';
import { batchesOf, rangeOf, TripleSet } from './triple-set.js';

export interface ClosureRequest {
  readonly rules: readonly Rule[];
  /** Leaves the input out of the result. */
  readonly additionsOnly?: boolean;
  readonly purgeSchemas?: readonly SchemaName[];
  /** The most triples that the rules may infer. */
  readonly limit?: number;
}

export interface ClosureOptions {
  readonly newExecution: NewExecution;
  readonly checkpoint: () => void;
  readonly print: (line: string) => void;
  /** Reads the named graphs too, but for those that hold a result of rules. */
  readonly unionDefaultGraph?: boolean;
}

export interface Report {
  /** How many triples of the result are not in the input. */
  readonly inferred: number;
  readonly inconsistencies: readonly Inconsistency[];
}

export interface Closure {
  readonly terms: RunTerms;
  /** Only triples that RDF allows. */
  readonly triples: TripleSet;
  readonly report: Report;
}

const REFLEXIVE = ['sameAs', 'equivalentClass', 'equivalentProperty'].map((name) => iri(OWL + name));

/** Undefined if a rule can match or conclude any predicate. */
function predicatesOf(rules: readonly Rule[]): Term[] | undefined {
  const patterns = rules.flatMap(({ patterns, conclusions, calls }) => [
    ...patterns,
    ...conclusions,
    ...calls.flatMap((call) =>
      [builtinOf(call.name).reads, builtinOf(call.name).writes].flatMap((of) => of?.(call) ?? []),
    ),
  ]);
  const predicates = [...new Set(patterns.map(({ predicate }) => predicate))];
  return predicates.some(isVariable) ? undefined : (predicates as Term[]);
}

/** Copies all of the input, or only the triples with these predicates. */
function copyInput(
  snapshot: Snapshot,
  predicates: Term[] | undefined,
  target: TripleSet,
  options: ClosureOptions,
): Promise<void> {
  const { psog } = snapshot.indexes;
  const ranges = predicates?.map((term) => rangeOf(psog, [snapshot.dictionary.lookup(term)])) ?? [rangeOf(psog, [])];
  const results = options.unionDefaultGraph ? inferredGraphs(snapshot, options.checkpoint) : undefined;
  return target.edit((change) => {
    for (const range of ranges) {
      for (const [p, s, o, g] of batchesOf(psog, ...range)) {
        options.checkpoint();
        for (let i = 0; i < p.length; i++) {
          if (g[i] === DEFAULT_GRAPH || results?.has(g[i]) === false) change.insert(s[i], p[i], o[i], DEFAULT_GRAPH);
        }
      }
    }
  });
}

/** For each conclusion, 1 if it belongs in the result. */
function chooseConclusions(
  { log: [s, p, o], concluded, terms }: Facts,
  { hidden }: Findings,
  schemas: readonly SchemaName[],
): Uint8Array {
  const starts = schemas.flatMap((name) => SCHEMAS[name].map((namespace) => iri(namespace)));
  const reflexive = schemas.includes('owl') ? REFLEXIVE.map((term) => terms.lookup(term)) : [];
  const purged = new Map<number, boolean>();
  function isPurged(subject: number): boolean {
    if (starts.length === 0 || subject >= FIRST_BLANK) return false;
    let known = purged.get(subject);
    if (known === undefined) {
      const term = terms.term(subject);
      purged.set(subject, (known = starts.some((start) => term.startsWith(start))));
    }
    return known;
  }
  const chosen = new Uint8Array(concluded);
  for (let i = 0; i < concluded; i++) {
    if (s[i] >= FIRST_TRIPLE || p[i] >= FIRST_BLANK) continue;
    if (hidden.size > 0 && (hidden.has(s[i]) || hidden.has(p[i]) || hidden.has(o[i]))) continue;
    if (!isPurged(s[i]) && !(s[i] === o[i] && reflexive.includes(p[i]))) chosen[i] = 1;
  }
  return chosen;
}

/** The snapshot must be held for as long as the closure is used. The caller closes its triples. */
export async function closureOf(
  snapshot: Snapshot,
  { rules, additionsOnly, purgeSchemas = [], limit }: ClosureRequest,
  options: ClosureOptions,
): Promise<Closure> {
  const known = await TripleSet.open(options.checkpoint);
  const triples = additionsOnly ? await TripleSet.open(options.checkpoint) : known;
  try {
    await copyInput(snapshot, additionsOnly ? predicatesOf(rules) : undefined, known, options);
    const limits = new Limits(limit, known.indexes.spog.size);
    const terms = new RunTerms(snapshot, limits);
    const facts = new Facts(terms, known, limits);
    const findings = new Findings(options.print);
    await reachFixpoint(rules, facts, findings, options);

    const chosen = chooseConclusions(facts, findings, purgeSchemas);
    const [s, p, o] = facts.log;
    await triples.edit((change) => {
      for (let i = 0; i < chosen.length; i++) {
        if (additionsOnly && chosen[i]) change.insert(s[i], p[i], o[i], DEFAULT_GRAPH);
        if (!additionsOnly && !chosen[i]) change.delete(s[i], p[i], o[i], DEFAULT_GRAPH);
      }
    });
    const inferred = chosen.reduce((sum, flag) => sum + flag, 0);
    return { terms, triples, report: { inferred, inconsistencies: findings.inconsistencies } };
  } catch (error) {
    await triples.close();
    throw error;
  } finally {
    if (known !== triples) await known.close();
  }
}

/** The triples of each subject come together. */
export function* quadsOf({ triples, terms }: Closure): Generator<Quad[]> {
  for (const [s, p, o] of batchesOf(triples.indexes.spog)) {
    const quads: Quad[] = [];
    for (let i = 0; i < s.length; i++) {
      const subject = s[i] === s[i - 1] ? quads[i - 1].subject : terms.term(s[i]);
      quads.push({ subject, predicate: terms.term(p[i]), object: terms.term(o[i]) });
    }
    yield quads;
  }
}
