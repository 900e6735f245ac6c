// Writes the algebra inside a SERVICE as a SPARQL query with the same meaning, for the endpoint to answer.
import type { ServiceRequest } from '../../exec/service-client.js';
import { termToText } from '../../formats/term-text.js';
import { literal, textOf } from '../../rdf/terms.js';
import {
  type Aggregate,
  type Expression,
  type Group,
  isVariable,
  type Path,
  type Pattern,
  type Slot,
  type ValuesRow,
  type Variable,
} from '../../sparql/algebra.js';

/** Starts the names of variables that the user did not write. They are not part of a solution. */
export const HELPER_PREFIX = '_trefoil_';

const INFIX = new Set(['||', '&&', '=', '!=', '<', '<=', '>', '>=', '+', '-', '*', '/']);
const PREFIX = new Map([
  ['!', '!'],
  ['u+', '+'],
  ['u-', '-'],
]);
const PATH_SUFFIXES = { zeroOrOne: '?', zeroOrMore: '*', oneOrMore: '+' };

function pathText(path: Path): string {
  switch (path.type) {
    case 'link':
      return termToText(path.iri);
    case 'negated':
      return `!(${path.iris.map(termToText).join('|')})`;
    case 'inverse':
      return `^(${pathText(path.path)})`;
    case 'sequence':
    case 'alternative':
      return `(${path.paths.map(pathText).join(path.type === 'sequence' ? '/' : '|')})`;
    default:
      return `(${pathText(path.path)})${PATH_SUFFIXES[path.type]}`;
  }
}

class QueryText {
  /** The base of IRI(), if the query calls it. */
  base: string | undefined;
  readonly #helpers = new Map<Variable, string>();

  group(pattern: Pattern): string {
    return `{ ${this.#elements(pattern)} }`;
  }

  values(variables: readonly Variable[], rows: readonly ValuesRow[]): string {
    const lines = rows.map(
      (row) => `(${row.map((term) => (term === undefined ? 'UNDEF' : termToText(term))).join(' ')})`,
    );
    return `VALUES (${this.#slots(variables)}) { ${lines.join(' ')} }`;
  }

  #slot(slot: Slot): string {
    if (!isVariable(slot)) return termToText(slot);
    if (!slot.startsWith('?.')) return slot;
    const name = this.#helpers.get(slot) ?? `?${HELPER_PREFIX}${this.#helpers.size}`;
    this.#helpers.set(slot, name);
    return name;
  }

  #slots(slots: readonly Slot[]): string {
    return slots.map((slot) => this.#slot(slot)).join(' ');
  }

  /** The start of a group that goes on. A filter would apply to what follows it too, so it keeps its braces. */
  #opening(pattern: Pattern): string {
    return pattern.type === 'filter' ? this.group(pattern) : this.#elements(pattern);
  }

  #elements(pattern: Pattern): string {
    switch (pattern.type) {
      case 'bgp':
        return pattern.triples.map((t) => `${this.#slots([t.subject, t.predicate, t.object])} .`).join(' ');
      case 'path':
        return `${this.#slot(pattern.subject)} ${pathText(pattern.path)} ${this.#slot(pattern.object)} .`;
      case 'values':
        return this.values(pattern.variables, pattern.rows);
      case 'join':
        return pattern.inputs.map((input, i) => (i === 0 ? this.#opening(input) : this.group(input))).join(' ');
      case 'union':
        return pattern.inputs.map((input) => this.group(input)).join(' UNION ');
      case 'leftJoin': {
        // Some parsers, following a reading of the specification, would take a filter of the right side for the join's.
        const right =
          pattern.right.type === 'filter' ? `${this.group(pattern.right)} {}` : this.#elements(pattern.right);
        const condition = pattern.condition ? ` FILTER (${this.#expression(pattern.condition)})` : '';
        return `${this.#opening(pattern.left)} OPTIONAL { ${right}${condition} }`;
      }
      case 'minus':
        return `${this.#opening(pattern.left)} MINUS ${this.group(pattern.right)}`;
      case 'filter':
        return `${this.#elements(pattern.input)} FILTER (${this.#expression(pattern.condition)})`;
      case 'extend':
        return `${this.#opening(pattern.input)} BIND (${this.#expression(pattern.expression)} AS ${this.#slot(pattern.variable)})`;
      case 'graph':
        return `GRAPH ${this.#slot(pattern.name)} ${this.group(pattern.input)}`;
      case 'service':
        return `SERVICE ${pattern.silent ? 'SILENT ' : ''}${this.#slot(pattern.endpoint)} ${this.group(pattern.input)}`;
      case 'group':
        return `{ ${this.#grouping(pattern)} }`;
      default:
        return `{ ${this.#select(pattern)} }`;
    }
  }

  /** SELECT cannot list nothing. */
  #projection(columns: string): string {
    return columns.trim() || `(1 AS ${this.#slot(`?.nothing${this.#helpers.size}`)})`;
  }

  #select(pattern: Pattern): string {
    let [modifier, columns, tail] = ['', '*', ''];
    if (pattern.type === 'slice') {
      if (pattern.offset > 0) tail += ` OFFSET ${BigInt(pattern.offset)}`;
      if (pattern.limit !== undefined) tail += ` LIMIT ${BigInt(pattern.limit)}`;
      pattern = pattern.input;
    }
    if (pattern.type === 'distinct' || pattern.type === 'reduced') {
      modifier = `${pattern.type.toUpperCase()} `;
      pattern = pattern.input;
    }
    if (pattern.type === 'project') {
      columns = this.#projection(this.#slots(pattern.variables));
      pattern = pattern.input;
    }
    if (pattern.type === 'orderBy') {
      const keys = pattern.keys.map((key) => `${key.descending ? 'DESC' : 'ASC'}(${this.#expression(key.expression)})`);
      tail = ` ORDER BY ${keys.join(' ')}${tail}`;
      pattern = pattern.input;
    }
    return `SELECT ${modifier}${columns} WHERE ${this.group(pattern)}${tail}`;
  }

  #grouping({ input, keys, aggregates }: Group): string {
    const columns = aggregates.map(
      (aggregate) => `(${this.#aggregate(aggregate)} AS ${this.#slot(aggregate.variable)})`,
    );
    const over = aggregates.find((aggregate) => aggregate.over)?.over;
    // Helper variables would count in COUNT(DISTINCT *), unless they are projected away.
    const source: Pattern = over ? { type: 'project', input, variables: [...new Set([...over, ...keys])] } : input;
    const groupBy = keys.length > 0 ? ` GROUP BY ${this.#slots(keys)}` : '';
    return `SELECT ${this.#projection(`${this.#slots(keys)} ${columns.join(' ')}`)} WHERE ${this.group(source)}${groupBy}`;
  }

  #aggregate({ name, distinct, argument, separator }: Aggregate): string {
    const value = argument ? this.#expression(argument) : '*';
    const option = separator === undefined ? '' : `; SEPARATOR=${termToText(literal(separator))}`;
    return `${name.toUpperCase()}(${distinct ? 'DISTINCT ' : ''}${value}${option})`;
  }

  #expression(expression: Expression): string {
    if (expression.type === 'term') return termToText(expression.term);
    if (expression.type === 'variable') return this.#slot(expression.variable);
    if (expression.type === 'exists') return `EXISTS ${this.group(expression.pattern)}`;
    const { name } = expression;
    const [, base] = expression.args;
    if (name === 'iri' && base?.type === 'term') this.base = textOf(base.term);
    const written = name === 'iri' || name === 'bnode' ? expression.args.slice(0, 1) : expression.args;
    const args = written.map((argument) => this.#expression(argument));
    if (INFIX.has(name)) return `(${args.join(` ${name} `)})`;
    if (PREFIX.has(name)) return `(${PREFIX.get(name)}(${args[0]}))`;
    if (name === 'in' || name === 'notin')
      return `(${args[0]} ${name === 'in' ? 'IN' : 'NOT IN'} (${args.slice(1).join(', ')}))`;
    return `${name.includes(':') ? `<${name}>` : name.toUpperCase()}(${args.join(', ')})`;
  }
}

export function serviceQuery({ pattern, values }: ServiceRequest): string {
  const text = new QueryText();
  const body = text.group(pattern.input);
  const where = values ? `{ ${text.values(values.variables, values.rows)} ${body} }` : body;
  return `${text.base === undefined ? '' : `BASE <${text.base}> `}SELECT * WHERE ${where}`;
}
