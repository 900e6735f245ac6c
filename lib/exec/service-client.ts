// What the SERVICE operator needs from whoever makes the HTTP requests.
import type { Term } from '../rdf/terms.js';
import type { Pattern, ValuesRow, Variable } from '../sparql/algebra.js';

export interface ServiceRequest {
  /** An IRI. */
  readonly endpoint: Term;
  readonly pattern: Extract<Pattern, { type: 'service' }>;
  /** Bindings to join with the pattern at the endpoint, as a VALUES block. They hold no blank nodes. */
  readonly values?: { readonly variables: readonly Variable[]; readonly rows: readonly ValuesRow[] };
}

/** Gives all solutions or throws, even for SILENT. Blank node labels are the endpoint's; the operator renames them. */
export type ServiceClient = (request: ServiceRequest) => Promise<readonly ReadonlyMap<Variable, Term>[]>;
