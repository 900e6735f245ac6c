// Compiles an expression to a closure that gives one row's value. This is the plain path, which defines the answers:
// the vectorised nodes hand it every row that they cannot decide.
import { randomUUID } from 'node:crypto';
import type { Batch } from '../rdf/batch.js';
import { TrefoilError } from '../rdf/errors.js';
import { blank, type Term } from '../rdf/terms.js';
import { withoutTrailingZeros } from '../rdf/xsd/decimal.js';
import { moment } from '../rdf/xsd/moment.js';
import type { Expression, Variable } from '../sparql/algebra.js';
import { equalValues } from './comparison.js';
import { FUNCTIONS } from './functions/index.js';
import { not } from './functions/operators.js';
import { booleanValue, type Result, simpleText, termOf, truthOf, type Value, valueOf } from './value.js';

export type Scalar = (batch: Batch, row: number) => Result;

export interface Environment {
  /** What NOW() gives, in milliseconds since 1970. */
  readonly now: number;
  variable(variable: Variable): Scalar;
  /** The variable's term as it is, which spares parsing a literal of which only the text is wanted. */
  unparsed?(variable: Variable): Scalar;
}

/** The blank node that stands for the solution being evaluated, once BNODE has needed one. */
interface Solution {
  node: Term | undefined;
}

/** Makes a closure from those of the arguments, which it need not call and whose errors it may survive. */
type Form = (args: readonly Scalar[], environment: Environment, solution: Solution) => Scalar;

export const NO_ROWS: Batch = { length: 0, columns: [] };
const FAIL: Scalar = () => undefined;

/** An update can store these nodes, so their labels must differ from those of any other run of the program. */
const BLANK_PREFIX = `q${randomUUID().replaceAll('-', '')}n`;
let blankCount = 0;

function freshBlank(): Term {
  return blank(BLANK_PREFIX + blankCount++);
}

function connective(decisive: boolean): Form {
  return (args) => (batch, row) => {
    let result: boolean | undefined = !decisive;
    for (const arg of args) {
      const truth = truthOf(arg(batch, row));
      if (truth === decisive) return booleanValue(decisive);
      if (truth === undefined) result = undefined;
    }
    return booleanValue(result);
  };
}

function membership(tested: Scalar, list: readonly Scalar[], batch: Batch, row: number): boolean | undefined {
  const value = tested(batch, row);
  let result: boolean | undefined = false;
  for (const member of list) {
    const candidate = member(batch, row);
    const equal = value === undefined || candidate === undefined ? undefined : equalValues(value, candidate);
    if (equal) return true;
    if (equal === undefined) result = undefined;
  }
  return result;
}

/** A second argument is a blank node that stands for the solution, so that several expressions can share it. */
const blankNode: Form = (args, _, solution) => (batch, row) => {
  if (args.length === 0) return freshBlank();
  const text = simpleText(args[0](batch, row));
  const scope = args.length > 1 ? args[1](batch, row) : (solution.node ??= freshBlank());
  if (text === undefined || scope === undefined) return undefined;
  return `${termOf(scope)}x${Buffer.from(text).toString('hex')}` as Term;
};

const FORMS = new Map<string, Form>(
  Object.entries({
    '||': connective(true),
    '&&': connective(false),
    bound:
      ([variable]) =>
      (batch, row) =>
        booleanValue(variable(batch, row) !== undefined),
    in:
      ([tested, ...list]) =>
      (batch, row) =>
        booleanValue(membership(tested, list, batch, row)),
    notin:
      ([tested, ...list]) =>
      (batch, row) =>
        booleanValue(not(membership(tested, list, batch, row))),
    if:
      ([condition, consequent, alternative]) =>
      (batch, row) => {
        const truth = truthOf(condition(batch, row));
        return truth === undefined ? undefined : (truth ? consequent : alternative)(batch, row);
      },
    coalesce: (args) => (batch, row) => {
      let value: Result;
      for (let i = 0; i < args.length && value === undefined; i++) value = args[i](batch, row);
      return value;
    },
    now(_, { now }) {
      const milliseconds = String(Math.floor(now) % 1000).padStart(3, '0');
      const value = moment('dateTime', Math.floor(now / 1000), withoutTrailingZeros(milliseconds), 0);
      return () => value;
    },
    bnode: blankNode,
  } satisfies Record<string, Form>),
);

function call(name: string, args: readonly Scalar[]): Scalar {
  const definition = FUNCTIONS.get(name);
  if (!definition || args.length < definition.arity[0] || args.length > definition.arity[1]) return FAIL;
  const { apply } = definition;
  const [first, second] = args;
  if (args.length === 1) {
    return (batch, row) => {
      const a = first(batch, row);
      return a === undefined ? undefined : apply(a);
    };
  }
  if (args.length === 2) {
    return (batch, row) => {
      const a = first(batch, row);
      const b = a === undefined ? undefined : second(batch, row);
      return a === undefined || b === undefined ? undefined : apply(a, b);
    };
  }
  return (batch, row) => {
    const values: Value[] = [];
    for (const arg of args) {
      const value = arg(batch, row);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return apply(...values);
  };
}

function compile(expression: Expression, environment: Environment, solution: Solution): Scalar {
  switch (expression.type) {
    case 'term': {
      const value = valueOf(expression.term);
      return () => value;
    }
    case 'variable':
      return environment.variable(expression.variable);
    case 'call': {
      const args = expression.args.map(
        (arg) =>
          (expression.name === 'str' && arg.type === 'variable' && environment.unparsed?.(arg.variable)) ||
          compile(arg, environment, solution),
      );
      return FORMS.get(expression.name)?.(args, environment, solution) ?? call(expression.name, args);
    }
    case 'exists':
      throw new TrefoilError('INVALID_STATE', 'EXISTS must be planned before its expression is compiled.');
  }
}

export function compileScalar(expression: Expression, environment: Environment): Scalar {
  const solution: Solution = { node: undefined };
  const scalar = compile(expression, environment, solution);
  return (batch, row) => {
    solution.node = undefined;
    return scalar(batch, row);
  };
}

/** Whether a call gives a new value each time, whatever its arguments. */
export function isVolatile(name: string): boolean {
  return name === 'bnode' || FUNCTIONS.get(name)?.volatile === true;
}
