// Runs a SPARQL update (https://www.w3.org/TR/sparql11-update/) in a transaction, each operation on what those before
// it left. If one fails, the caller must let the transaction fail too.
import { TrefoilError } from '../rdf/errors.js';
import type { Quad } from '../rdf/terms.js';
import type { Update, UpdateOperation } from '../sparql/algebra.js';
import type { ChangeCounts, Transaction } from '../store/transaction.js';
import { deleteData, insertData } from './update/data.js';
import { clearGraphs, createGraph, transferGraph } from './update/graphs.js';
import { loadDocument } from './update/load.js';
import { modify } from './update/modify.js';
import type { UpdateOptions } from './update/options.js';

export type { UpdateOptions } from './update/options.js';

/** Neighbouring DATA operations of one kind have the effect of one, which rewrites each page once. */
function mergeData(operations: readonly UpdateOperation[]): UpdateOperation[] {
  const merged: UpdateOperation[] = [];
  let quads: Quad[] = [];
  for (const operation of operations) {
    if (operation.type !== 'insertData' && operation.type !== 'deleteData') merged.push(operation);
    else if (merged.at(-1)?.type === operation.type) for (const quad of operation.quads) quads.push(quad);
    else merged.push({ type: operation.type, quads: (quads = [...operation.quads]) });
  }
  return merged;
}

function runOperation(
  tx: Transaction,
  operation: UpdateOperation,
  options: UpdateOptions,
): Promise<ChangeCounts> | ChangeCounts {
  switch (operation.type) {
    case 'insertData':
      return insertData(tx, operation.quads, options);
    case 'deleteData':
      return deleteData(tx, operation.quads, options);
    case 'modify':
      return modify(tx, operation, options);
    case 'load':
      return loadDocument(tx, operation, options);
    case 'create':
      return createGraph(tx, operation);
    case 'clear':
    case 'drop':
      return clearGraphs(tx, operation, options);
    case 'add':
    case 'copy':
    case 'move':
      return transferGraph(tx, operation, options);
  }
}

/** Gives the sums over the operations of the quads that each really added and removed. */
export async function runUpdate(
  tx: Transaction,
  { operations }: Update,
  options: UpdateOptions = {},
): Promise<ChangeCounts> {
  if (
    options.dataset &&
    operations.some((operation) => operation.type === 'modify' && (operation.using ?? operation.with))
  ) {
    throw new TrefoilError(
      'INVALID_ARGUMENT',
      'An update with USING or WITH cannot also be given a dataset, as by using-graph-uri. Leave one of them out.',
    );
  }
  const total = { inserted: 0, deleted: 0 };
  for (const operation of mergeData(operations)) {
    options.checkpoint?.();
    const { inserted, deleted } = await tx.withPassingViews(() => runOperation(tx, operation, options));
    total.inserted += inserted;
    total.deleted += deleted;
  }
  return total;
}
