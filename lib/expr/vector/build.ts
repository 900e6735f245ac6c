// Chooses the quickest node for an expression. Whatever no rule here knows gets the general one.
import type { Interval } from '../../kernels/filters.js';
import * as ids from '../../rdf/ids.js';
import { IRI, kindOf, LANG_STRING, literal, STRING, type Term } from '../../rdf/terms.js';
import { XSD, XSD_STRING } from '../../rdf/vocabulary.js';
import type { Expression } from '../../sparql/algebra.js';
import { isDeterministic } from '../analysis.js';
import { COMPARISONS, EQUAL, GREATER, LESS, mirror } from '../comparison.js';
import { NUMBER_FUNCTIONS } from '../functions/numbers.js';
import { regexOf } from '../functions/patterns.js';
import { isNumeric, simpleText, valueOf } from '../value.js';
import { ArithmeticNode, NumberComparisonNode, ThresholdNode } from './arithmetic.js';
import { DATE_FIELDS, DateFieldNode } from './date-field.js';
import { HeaderNode } from './header.js';
import { IsNumericNode, MembershipNode, PairNode, RangeNode, type RangeTest, SameTermNode } from './id-tests.js';
import { InstantNode } from './instant.js';
import { ConstantNode, VariableNode } from './leaves.js';
import { CoalesceNode, ConnectiveNode, IfNode, NotNode, Operand } from './logic.js';
import { columnsOf, Node, type Scope } from './node.js';
import { NumberCastNode } from './number-cast.js';
import { AdjustmentNode, ADJUSTMENTS, MathNode } from './number-functions.js';
import { DECIMAL, DOUBLE, FLOAT, INTEGER } from './numbers.js';
import { LengthNode, type TextAccess, TextSearchNode, TextTestNode } from './text.js';

type Call = Extract<Expression, { type: 'call' }>;
/** Is given a deterministic call that reads at least one column. */
type Rule = (call: Call, scope: Scope) => Node | undefined;

const DATE_TIME_HEAD = literal('', `${XSD}dateTime`);
const STORED: Interval = [ids.FIRST_IRI, ids.END_OF_IDS];
/** A node has its own buffers and memo, so a longer chain of && or || is left to one general node. */
const MAX_OPERAND_NODES = 256;
/** Up to this many values, IN compares each row with each. Beyond that, doing so once for each distinct id is quicker. */
const MAX_COMPARED_MEMBERS = 8;
const NUMBER_CASTS = new Map([
  [`${XSD}integer`, INTEGER],
  [`${XSD}decimal`, DECIMAL],
  [`${XSD}float`, FLOAT],
  [`${XSD}double`, DOUBLE],
]);
const ARITHMETIC = ['+', '-', '*', '/'] as const;
const NUMBER_VALUED = new Set([
  ...ARITHMETIC,
  ...NUMBER_CASTS.keys(),
  ...Object.keys(NUMBER_FUNCTIONS),
  ...['u+', 'u-', 'strlen', 'year', 'month', 'day', 'hours', 'minutes', 'seconds'],
]);

/** Whether the expression's values are mostly numbers, and any that are numbers are in their canonical form. */
export function computesNumber(expression: Expression): boolean {
  return expression.type === 'call' && NUMBER_VALUED.has(expression.name);
}

function isColumn(expression: Expression, { variables }: Scope): boolean {
  return expression.type === 'variable' && variables.includes(expression.variable);
}

function isConstant(expression: Expression, { variables }: Scope): boolean {
  return columnsOf(expression, variables).length === 0;
}

function constantOf(expression: Expression | undefined): Term | undefined {
  return expression?.type === 'term' ? expression.term : undefined;
}

function isPlainTerm(term: Term | undefined): term is Term {
  return term !== undefined && (kindOf(term) === IRI || kindOf(term) === STRING || kindOf(term) === LANG_STRING);
}

function operand(expression: Expression, scope: Scope): Operand {
  return new Operand(buildNode(expression, scope), expression, scope);
}

function kindTest(interval: Interval, decided = STORED): Rule {
  return (call, scope) => {
    return isColumn(call.args[0], scope)
      ? new RangeNode(call, scope, { decided, interval, inverted: false })
      : undefined;
  };
}

function connective(decisive: number): Rule {
  return (call, scope) => {
    if (call.args.length > MAX_OPERAND_NODES) return undefined;
    const operands = call.args.map((arg) => operand(arg, scope));
    return new ConnectiveNode(call, scope, decisive, operands);
  };
}

/** A variable on the left of a constant. */
function rangeTest(operator: number, term: Term, { context }: Scope): RangeTest | undefined {
  const isEquality = operator === mirror(operator);
  const inverted = isEquality && operator !== EQUAL;
  if (isEquality && isPlainTerm(term)) {
    const id = context.terms.id(term);
    const decided: Interval = kindOf(term) === STRING ? [ids.FIRST_IRI, ids.FIRST_TYPED] : STORED;
    return { decided, interval: [id, id + 1], inverted };
  }
  const id = ids.inlineId(term);
  if (id < ids.FIRST_DATE) return undefined;
  const decided: Interval =
    id < ids.FIRST_INTEGER ? [ids.FIRST_DATE, ids.FIRST_INTEGER] : [ids.FIRST_INTEGER, ids.END_OF_IDS];
  if (isEquality) return { decided, interval: [id, id + 1], inverted };
  const from = operator & LESS ? decided[0] : operator & EQUAL ? id : id + 1;
  const to = operator & GREATER ? decided[1] : operator & EQUAL ? id + 1 : id;
  return { decided, interval: [from, to], inverted };
}

function isNumberLike(expression: Expression): boolean {
  return expression.type === 'term' ? isNumeric(valueOf(expression.term)) : computesNumber(expression);
}

function mayBeDateTime(expression: Expression): boolean {
  if (expression.type !== 'call') return constantOf(expression)?.startsWith(DATE_TIME_HEAD) ?? false;
  const { name, args } = expression;
  return name === 'now' || ((name === '+' || name === '-') && args.some(mayBeDateTime));
}

function comparison(operator: number): Rule {
  return (call, scope) => {
    const isSwapped = isConstant(call.args[0], scope);
    const [left, right] = isSwapped ? call.args.toReversed() : call.args;
    const outcomes = isSwapped ? mirror(operator) : operator;
    const term = constantOf(right);
    const test = term && isColumn(left, scope) ? rangeTest(outcomes, term, scope) : undefined;
    const asNumbers = (): Node =>
      new NumberComparisonNode(call, scope, outcomes, buildNode(left, scope), buildNode(right, scope));
    if (test) return new RangeNode(call, scope, test, test.decided[0] === ids.FIRST_INTEGER ? asNumbers : undefined);

    const arePair = isColumn(left, scope) && isColumn(right, scope);
    if (isColumn(left, scope) && isConstant(right, scope) && mayBeDateTime(right))
      return new InstantNode(call, scope, outcomes, buildNode(right, scope));
    if (!arePair && !isNumberLike(left) && !isNumberLike(right)) return undefined;
    const leftNode = buildNode(left, scope);
    if (term && (leftNode instanceof NumberCastNode || leftNode instanceof LengthNode)) {
      return new ThresholdNode(call, scope, outcomes, leftNode, valueOf(term));
    }
    return new (arePair ? PairNode : NumberComparisonNode)(call, scope, outcomes, leftNode, buildNode(right, scope));
  };
}

const sameTerm: Rule = (call, scope) => {
  const [left, right] = call.args;
  if (left.type === 'call' || right.type === 'call') return undefined;
  return new SameTermNode(call, scope, buildNode(left, scope), buildNode(right, scope));
};

const coalesce: Rule = (call, scope) => {
  if (call.args.length > MAX_OPERAND_NODES) return undefined;
  return new CoalesceNode(
    call,
    scope,
    call.args.map((arg) => operand(arg, scope)),
  );
};

const membership: Rule = (call, scope) => {
  const members = call.args.slice(1).map(constantOf);
  const negated = call.name === 'notin';
  if (!isColumn(call.args[0], scope)) return undefined;
  if (members.every(isPlainTerm)) return new MembershipNode(call, scope, members, negated);
  if (members.length > MAX_COMPARED_MEMBERS) return undefined;
  const name = negated ? '!=' : '=';
  const args = call.args.slice(1).map((member): Call => ({ type: 'call', name, args: [call.args[0], member] }));
  return buildNode({ type: 'call', name: negated ? '&&' : '||', args }, scope);
};

function textAccess(expression: Expression, scope: Scope): TextAccess | undefined {
  if (expression.type !== 'call') return isColumn(expression, scope) ? 'direct' : undefined;
  if (expression.args.length !== 1 || !isColumn(expression.args[0], scope)) return undefined;
  return expression.name === 'str' ? 'str' : expression.name === XSD_STRING ? 'cast' : undefined;
}

/** Makes a rule for a call with so many arguments, of which the first is the text of a variable. */
function onText(most: number, make: (call: Call, scope: Scope, access: TextAccess) => Node | undefined): Rule {
  return (call, scope) => {
    const access = call.args.length <= most ? textAccess(call.args[0], scope) : undefined;
    return access && make(call, scope, access);
  };
}

function textTest(name: 'contains' | 'strstarts' | 'strends'): Rule {
  return onText(2, (call, scope, access) => {
    const part = simpleText(constantOf(call.args[1]));
    if (part === undefined) return undefined;
    return new (part && name === 'contains' ? TextSearchNode : TextTestNode)(call, scope, access, name, part);
  });
}

const regex = onText(3, (call, scope, access) => {
  const [pattern, flags] = call.args.slice(1).map(constantOf);
  const compiled = pattern && (flags || call.args.length === 2) ? regexOf(pattern, flags) : undefined;
  if (!compiled) return undefined;
  return new (compiled.required ? TextSearchNode : TextTestNode)(call, scope, access, compiled, compiled.required);
});

const RULES = new Map<string, Rule>([
  ['!', (call, scope) => new NotNode(call, scope, buildNode(call.args[0], scope))],
  ['&&', connective(ids.FALSE)],
  ['||', connective(ids.TRUE)],
  [
    'if',
    (call, scope) => {
      const [condition, consequent, alternative] = call.args;
      return new IfNode(
        call,
        scope,
        buildNode(condition, scope),
        operand(consequent, scope),
        operand(alternative, scope),
      );
    },
  ],
  ['coalesce', coalesce],
  ['bound', kindTest(STORED, [ids.UNBOUND, ids.END_OF_IDS])],
  ['isiri', kindTest([ids.FIRST_IRI, ids.FIRST_BLANK])],
  ['isblank', kindTest([ids.FIRST_BLANK, ids.FIRST_TRIPLE])],
  ['isliteral', kindTest([ids.FIRST_STRING, ids.END_OF_IDS])],
  ['isnumeric', (call, scope) => (isColumn(call.args[0], scope) ? new IsNumericNode(call, scope) : undefined)],
  ['sameterm', sameTerm],
  ['in', membership],
  ['notin', membership],
  ['contains', textTest('contains')],
  ['strstarts', textTest('strstarts')],
  ['strends', textTest('strends')],
  ['regex', regex],
  ['strlen', onText(1, (call, scope, access) => new LengthNode(call, scope, access))],
]);
for (const [name, operator] of COMPARISONS) RULES.set(name, comparison(operator));
for (const name of ARITHMETIC) {
  RULES.set(name, (call, scope) => {
    return new ArithmeticNode(call, scope, name, buildNode(call.args[0], scope), buildNode(call.args[1], scope));
  });
}
for (const [name, adjustment] of ADJUSTMENTS) {
  RULES.set(name, (call, scope) => new AdjustmentNode(call, scope, adjustment, buildNode(call.args[0], scope)));
}
for (const [name, { onDoubles, arity }] of Object.entries(NUMBER_FUNCTIONS)) {
  if (!onDoubles) continue;
  RULES.set(name, (call, scope) => {
    if (call.args.length !== arity[0]) return undefined;
    return new MathNode(
      call,
      scope,
      onDoubles,
      call.args.map((arg) => buildNode(arg, scope)),
    );
  });
}
for (const field of DATE_FIELDS) {
  RULES.set(field, (call, scope) =>
    isColumn(call.args[0], scope) ? new DateFieldNode(call, scope, field) : undefined,
  );
}
for (const [name, tag] of NUMBER_CASTS) {
  RULES.set(
    name,
    onText(1, (call, scope, access) => new NumberCastNode(call, scope, access, tag)),
  );
}

function seesOnlyHeader(expression: Expression): boolean {
  if (expression.type !== 'call') return expression.type === 'term';
  const readsHeader = expression.name === 'lang' || expression.name === 'datatype';
  return expression.args.every((arg) => (readsHeader && arg.type === 'variable') || seesOnlyHeader(arg));
}

export function buildNode(expression: Expression, scope: Scope): Node {
  if (!isDeterministic(expression)) return new Node(expression, scope);
  const columnCount = columnsOf(expression, scope.variables).length;
  if (columnCount === 0) return new ConstantNode(expression, scope);
  if (expression.type !== 'call') return new VariableNode(expression, scope);
  if (columnCount === 1 && seesOnlyHeader(expression)) return new HeaderNode(expression, scope);
  return RULES.get(expression.name)?.(expression, scope) ?? new Node(expression, scope);
}
