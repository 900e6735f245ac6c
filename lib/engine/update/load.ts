// LOAD. The loader adds nothing until it has read all of the document, so one that fails leaves no part behind.
import { TrefoilError } from '../../rdf/errors.js';
import { bodyOf } from '../../rdf/terms.js';
import type { UpdateOperation } from '../../sparql/algebra.js';
import type { ChangeCounts, Transaction } from '../../store/transaction.js';
import { NO_CHANGE, type UpdateOptions } from './options.js';

export async function loadDocument(
  tx: Transaction,
  { source, graph, silent }: UpdateOperation & { type: 'load' },
  { outbound, contexts, localFiles, signal, checkpoint }: UpdateOptions,
): Promise<ChangeCounts> {
  const { load } = await import('../../load/load.js');
  const url = bodyOf(source);
  const file = localFiles && /^file:\/\/(?:localhost)?\//i.test(url) ? URL.parse(url) : undefined;
  let stopped = false;
  const onProgress = (): void => {
    stopped = true;
    checkpoint?.();
    stopped = false;
  };
  try {
    const { added } = await load(tx, [file ?? { url }], { graph, outbound, contexts, signal, onProgress });
    if (graph) tx.createGraph(tx.intern(graph));
    return { inserted: added, deleted: 0 };
  } catch (error) {
    // SILENT excuses the document, not the end of the request. A failed write fails the transaction by itself.
    if (!silent || stopped || signal?.aborted || !(error instanceof TrefoilError)) throw error;
    return NO_CHANGE;
  }
}
