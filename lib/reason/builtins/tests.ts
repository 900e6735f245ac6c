// The built-ins that test their arguments.
import { call, truth } from '../../plan/expressions.js';
import { isLiteralKind, kindOf } from '../../rdf/terms.js';
import type { Expression } from '../../sparql/algebra.js';
import { isInDatatype } from './datatypes.js';
import type { Builtin, BuiltinTable } from './definition.js';

function unary(condition: (a: Expression) => Expression): Builtin {
  return { arity: [1, 1], condition };
}

function binary(condition: (a: Expression, b: Expression) => Expression): Builtin {
  return { arity: [2, 2], condition };
}

const not = (a: Expression): Expression => call('!', a);

export const TESTS: BuiltinTable = {
  isLiteral: unary((a) => call('isliteral', a)),
  notLiteral: unary((a) => not(call('isliteral', a))),
  isBNode: unary((a) => call('isblank', a)),
  notBNode: unary((a) => not(call('isblank', a))),
  equal: binary((a, b) => call('||', call('sameterm', a, b), call('=', a, b))),
  // Literals that SPARQL cannot compare are different here.
  notEqual: binary((a, b) => call('&&', not(call('sameterm', a, b)), call('coalesce', call('!=', a, b), truth(true)))),
  lessThan: binary((a, b) => call('<', a, b)),
  greaterThan: binary((a, b) => call('>', a, b)),
  le: binary((a, b) => call('<=', a, b)),
  ge: binary((a, b) => call('>=', a, b)),
  isDType: { arity: [2, 2], run: ([term, type]) => isLiteralKind(kindOf(term)) && isInDatatype(term, type) },
  notDType: { arity: [2, 2], run: ([term, type]) => !(isLiteralKind(kindOf(term)) && isInDatatype(term, type)) },
  bound: { arity: [1, Infinity], wildcards: true, run: (inputs) => inputs.every((term) => term !== undefined) },
  unbound: { arity: [1, Infinity], wildcards: true, run: (inputs) => inputs.every((term) => term === undefined) },
};
