// What the writer does with an update.
import type { Term } from '../../rdf/terms.js';
import type { Dataset } from '../../sparql/algebra.js';
import { parseUpdate } from '../../sparql/parse.js';
import type { ChangeCounts, Transaction } from '../../store/transaction.js';
import { runUpdate, type UpdateOptions } from '../update.js';

export interface UpdateArgs {
  readonly text: string;
  readonly baseIRI?: string;
  readonly dataset?: Dataset;
  readonly bindings?: Readonly<Record<string, Term>>;
}

export function update(tx: Transaction, args: UpdateArgs, options: UpdateOptions): Promise<ChangeCounts> {
  return runUpdate(tx, parseUpdate(args.text, args), { ...options, dataset: args.dataset, bindings: args.bindings });
}
