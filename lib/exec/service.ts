// SERVICE: asks another endpoint, sending the seed's rows along in VALUES blocks of a bounded size.
// https://www.w3.org/TR/sparql11-federated-query/
import { randomUUID } from 'node:crypto';
import { scopeTerm } from '../formats/blank-scope.js';
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import { UNBOUND } from '../rdf/ids.js';
import { BLANK, IRI, kindOf, type Term, textOf } from '../rdf/terms.js';
import { isVariable, type Variable } from '../sparql/algebra.js';
import { RowBuffer } from './row-buffer.js';
import { TableOperator } from './table.js';

const ROWS_PER_REQUEST = 200;

type Solution = ReadonlyMap<Variable, Term>;

export class Service extends TableOperator<'service'> {
  protected async table(): Promise<Batch> {
    const { variables } = this.plan;
    const rows = this.hold(new RowBuffer(variables.length, this.context.memory));
    for (const [endpoint, given] of this.#byEndpoint()) {
      for (let start = 0; start < given.length; start += ROWS_PER_REQUEST) {
        for (const solution of await this.#ask(endpoint, given.slice(start, start + ROWS_PER_REQUEST))) {
          const row = rows.grow(1);
          for (const [column, variable] of variables.entries()) {
            const term = solution.get(variable);
            rows.columns[column][row] = term === undefined ? UNBOUND : this.context.terms.id(term);
          }
        }
      }
    }
    return rows;
  }

  /** The seed's rows, or else one empty row, by the endpoint that each is for. */
  #byEndpoint(): Map<Term | undefined, Solution[]> {
    const { endpoint } = this.plan.step.pattern;
    const names = this.plan.inputs.at(0)?.variables;
    const { length, columns } = (names && this.supplies?.seed) ?? { length: 1, columns: [] };
    const groups = new Map<Term | undefined, Solution[]>();
    for (let row = 0; row < length; row++) {
      const given = new Map(names?.map((name, column) => [name, this.context.terms.term(columns[column][row])]));
      const address = isVariable(endpoint) ? given.get(endpoint) : endpoint;
      const group = groups.get(address);
      if (group) group.push(given);
      else groups.set(address, [given]);
    }
    return groups;
  }

  /** The endpoint's solutions that agree with the given rows. A silent failure is one solution that binds nothing. */
  async #ask(endpoint: Term | undefined, given: readonly Solution[]): Promise<readonly Solution[]> {
    this.context.checkpoint();
    try {
      return await this.#request(endpoint, given);
    } catch (error) {
      this.context.checkpoint();
      if (this.plan.step.pattern.silent) return given;
      throw error;
    }
  }

  async #request(endpoint: Term | undefined, given: readonly Solution[]): Promise<readonly Solution[]> {
    const { pattern } = this.plan.step;
    const { service } = this.context;
    if (endpoint === undefined || kindOf(endpoint) !== IRI) {
      const message = `SERVICE ${pattern.endpoint} needs a pattern before it that binds that variable to an IRI.`;
      throw new TrefoilError('INVALID_ARGUMENT', message);
    }
    if (!service) {
      const message = `SERVICE <${textOf(endpoint)}> is refused, because outbound requests are off.`;
      throw new TrefoilError('OUTBOUND_REFUSED', message);
    }
    const variables = [...given[0].keys()].filter((variable) => variable !== pattern.endpoint);
    // No other store has our blank nodes. Rows with one still survive a silent failure, which only asking can show.
    const rows = given
      .map((row) => variables.map((variable) => row.get(variable)))
      .filter((row) => row.every((term) => term && kindOf(term) !== BLANK));
    if (rows.length === 0 && !pattern.silent) return [];
    const values = variables.length > 0 ? { variables, rows } : undefined;
    return adopt(await service({ endpoint, pattern, values }), pattern.endpoint, endpoint);
  }
}

/** Gives the blank nodes of one reply labels of their own, and binds the endpoint's variable if it has one. */
function adopt(solutions: readonly Solution[], slot: Term | Variable, endpoint: Term): Solution[] {
  const scope = `s${randomUUID().replaceAll('-', '')}_`;
  return solutions.flatMap((solution) => {
    const own = new Map([...solution].map(([name, term]) => [name, scopeTerm(term, scope)]));
    if (!isVariable(slot)) return [own];
    return (own.get(slot) ?? endpoint) === endpoint ? [own.set(slot, endpoint)] : [];
  });
}
