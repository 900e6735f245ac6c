// Runs rules on the engine's operators: into a graph in the writer, or out to a reader in a query worker.
import {
  type Closure,
  type ClosureOptions,
  type ClosureRequest,
  closureOf,
  quadsOf,
  type Report,
} from '../../reason/closure.js';
import { materialise, type Materialised } from '../../reason/materialise.js';
import type { GraphTarget } from '../../sparql/algebra.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Transaction } from '../../store/transaction.js';
import type { QueryOptions } from '../answer.js';
import { Execution } from '../query-execution.js';
import type { AnswerPart } from './answers.js';

type InferOptions = QueryOptions & Partial<Pick<ClosureOptions, 'print'>>;

/** The facts of a run are in memory already, so its joins have a budget only if the caller has set one. */
function closureOptions({
  checkpoint = () => {},
  memoryLimit = Infinity,
  batchSize,
  unionDefaultGraph,
  print,
}: InferOptions): ClosureOptions {
  return {
    checkpoint,
    unionDefaultGraph,
    print: print ?? ((line) => void process.stderr.write(line + '\n')),
    newExecution: (snapshot) => new Execution(snapshot, { checkpoint, memoryLimit, batchSize }),
  };
}

export function inferIntoGraph(
  tx: Transaction,
  request: ClosureRequest & { readonly graph: GraphTarget },
  options: InferOptions = {},
): Promise<Materialised> {
  return materialise(tx, request.graph, request, closureOptions(options));
}

/** The caller closes the closure's triples. */
export function inferClosure(
  snapshot: Snapshot,
  request: ClosureRequest,
  options: InferOptions = {},
): Promise<Closure> {
  return closureOf(snapshot, request, closureOptions(options));
}

export interface InferredPart extends AnswerPart {
  /** Those of the database. */
  readonly prefixes: Snapshot['prefixes'];
  /** Only the last part has it. */
  readonly report?: Report;
}

/** The result as the answer to a CONSTRUCT is sent. */
export async function* inferredParts(
  snapshot: Snapshot,
  request: ClosureRequest,
  options: QueryOptions,
): AsyncGenerator<InferredPart, InferredPart> {
  const empty = { variables: ['', '', ''], order: [], length: 0, terms: [], prefixes: snapshot.prefixes };
  const closure = await inferClosure(snapshot, request, options);
  try {
    for (const quads of quadsOf(closure)) {
      options.checkpoint?.();
      const terms = quads.flatMap(({ subject, predicate, object }) => [subject, predicate, object]);
      yield { ...empty, length: quads.length, terms };
    }
    return { ...empty, report: closure.report };
  } finally {
    await closure.triples.close();
  }
}
