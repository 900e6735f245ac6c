// A deliberately naive evaluator, straight from https://www.w3.org/TR/sparql11-query/#sparqlAlgebraEval: bottom up,
// with nested loops, on terms. A solution is an object from variables to terms.
//
// Inside an EXISTS, the variables that the outer solution binds are constants (`fixed`), and are in no inner solution.
// A subquery keeps only those that it projects.
import { pathPairs } from './paths.js';
import { boolean, equals, FUNCTIONS, haveOneValue, not, NoVerdict, number, order, some, truth } from './values.js';

const MAX_SOLUTIONS = 600;
const MAX_STEPS = 60_000;

/** A solution's place after ORDER BY. Solutions of one rank may come in any order. */
export const RANK = Symbol('rank');

const isVariable = (slot) => slot[0] === '?';
const keyOf = (solution) => JSON.stringify(Object.entries(solution).sort());
const distinct = (items, key) => [...new Map(items.toReversed().map((item) => [key(item), item])).values()];

function spend(scope, steps) {
  if ((scope.budget.steps += steps) > MAX_STEPS) throw new NoVerdict();
}

function compatible(a, b) {
  for (const variable in a) if ((b[variable] ?? a[variable]) !== a[variable]) return false;
  return true;
}

function join(left, right, scope) {
  spend(scope, left.length * right.length);
  return left.flatMap((a) => right.filter((b) => compatible(a, b)).map((b) => ({ ...a, ...b })));
}

/** The solutions that make some slots equal to each row of terms. An undefined term matches anything. */
function match(slots, rows, scope, start = {}) {
  spend(scope, rows.length);
  const solutions = [];
  for (const row of rows) {
    const solution = { ...start };
    const fits = slots.every((slot, i) => {
      if (row[i] === undefined) return true;
      return (isVariable(slot) ? (scope.fixed[slot] ?? (solution[slot] ??= row[i])) : slot) === row[i];
    });
    if (fits) solutions.push(solution);
  }
  return solutions;
}

function value(expression, solution, scope) {
  if (expression.type === 'term') return expression.term;
  if (expression.type === 'variable') return scope.fixed[expression.variable] ?? solution[expression.variable];
  if (expression.type === 'exists') {
    return boolean(evaluate(expression.pattern, { ...scope, fixed: { ...scope.fixed, ...solution } }).length > 0);
  }
  const args = expression.args.map((argument) => value(argument, solution, scope));
  const isListed = () => some(args.slice(1).map((member) => equals(args[0], member)));
  switch (expression.name) {
    case '||':
      return boolean(some(args.map(truth)));
    case '&&':
      return boolean(not(some(args.map(truth).map(not))));
    case 'bound':
      return boolean(args[0] !== undefined);
    case 'if':
      return truth(args[0]) === undefined ? undefined : args[truth(args[0]) ? 1 : 2];
    case 'coalesce':
      return args.find((term) => term !== undefined);
    case 'in':
      return boolean(isListed());
    case 'notin':
      return boolean(not(isListed()));
    default:
      return args.includes(undefined) ? undefined : FUNCTIONS[expression.name](...args);
  }
}

const passes = (condition, solution, scope) => !condition || truth(value(condition, solution, scope)) === true;

function aggregate({ name, distinct: once, argument, over }, group, scope) {
  const all = group.map((row) =>
    argument ? value(argument, row, scope) : JSON.stringify(over?.map((v) => row[v]) ?? 0),
  );
  const values = once ? [...new Set(all)] : all;
  const bound = values.filter((term) => term !== undefined);
  if (name === 'count') return number(bound.length);
  if (name === 'sum') return values.reduce((sum, term) => sum && term && FUNCTIONS['+'](sum, term), number(0));
  if (name === 'sample') {
    if (new Set(bound).size > 1) throw new NoVerdict();
    return bound[0];
  }
  // An error sorts lowest, as an unbound variable does.
  if (name === 'min' && bound.length < values.length) return undefined;
  const result = bound.toSorted(order).at(name === 'min' ? 0 : -1);
  if (bound.some((term) => term !== result && haveOneValue(term, result))) throw new NoVerdict();
  return result;
}

function group({ keys, aggregates }, solutions, scope) {
  const groups = new Map(keys.length === 0 ? [['[]', []]] : []);
  for (const solution of solutions) {
    const key = JSON.stringify(keys.map((variable) => solution[variable]));
    groups.set(key, [...(groups.get(key) ?? []), solution]);
  }
  const variables = [...keys, ...aggregates.map(({ variable }) => variable)];
  const rows = [...groups.values()].map((members) => [
    ...keys.map((variable) => members[0][variable]),
    ...aggregates.map((each) => aggregate(each, members, scope)),
  ]);
  return match(variables, rows, scope);
}

function sort({ keys }, solutions, scope) {
  const compare = (a, b) =>
    keys.reduce((sign, { descending }, i) => sign || order(a.values[i], b.values[i]) * (descending ? -1 : 1), 0);
  const rows = solutions.map((solution) => ({
    solution,
    values: keys.map((key) => value(key.expression, solution, scope)),
  }));
  let rank = 0;
  return rows.sort(compare).map((row, i) => {
    if (i > 0 && compare(rows[i - 1], row) !== 0) rank = i;
    return { ...row.solution, [RANK]: rank };
  });
}

function slice({ offset, limit = Infinity }, solutions) {
  for (const cut of limit === 0 ? [] : [offset, offset + limit]) {
    if (cut === 0 || cut >= solutions.length || solutions[cut - 1][RANK] !== solutions[cut][RANK]) continue;
    const tied = solutions.filter((solution) => solution[RANK] === solutions[cut][RANK]);
    if (distinct(tied, keyOf).length > 1) throw new NoVerdict();
  }
  return solutions.slice(offset, offset + limit);
}

function only(variables, solution) {
  return Object.fromEntries(Object.entries(solution).filter(([variable]) => variables.includes(variable)));
}

function project({ input, variables }, scope) {
  const solutions = evaluate(input, { ...scope, fixed: only(variables, scope.fixed) });
  // The order of a subquery means nothing to the query around it.
  const isOrdered = input.type === 'orderBy';
  return solutions.map((solution) => ({ ...only(variables, solution), [RANK]: isOrdered ? solution[RANK] : 0 }));
}

/** The endpoint has the same data, and one whose name ends in `down` fails. */
function service({ input, endpoint }, scope) {
  if (endpoint.endsWith('down')) return [{}];
  const ask = (fixed) => evaluate(input, { ...scope, ...scope.remote, fixed });
  const text = JSON.stringify(input);
  // The values of an outer solution are joined with an endpoint's patterns, which only for some is substitution.
  const substituted = Object.entries(scope.fixed).filter(([variable]) => text.includes(`"${variable}"`));
  if (substituted.length > 0 && /"(leftJoin|minus|group|slice|path|extend|exists)"/.test(text)) throw new NoVerdict();
  // Blank nodes are not shared with an endpoint.
  const terms = [...substituted.map(([, term]) => term), ...ask({}).flatMap(Object.values)];
  const solutions = ask(scope.fixed);
  if ([...terms, ...solutions.flatMap(Object.values)].some((term) => term[0] === '_')) throw new NoVerdict();
  return solutions;
}

function solve(pattern, scope) {
  const { triples, named, fixed } = scope;
  const of = (input) => evaluate(input, scope);
  const constant = (slot) => (isVariable(slot) ? fixed[slot] : slot);
  switch (pattern.type) {
    case 'bgp':
      return pattern.triples.reduce(
        (solutions, { subject, predicate, object }) => {
          return join(solutions, match([subject, predicate, object], triples, scope), scope);
        },
        [{}],
      );
    case 'path': {
      const { subject, path, object } = pattern;
      spend(scope, 20 * triples.length);
      return match([subject, object], pathPairs(triples, constant(subject), path, constant(object)), scope);
    }
    case 'values':
      return match(pattern.variables, pattern.rows, scope);
    case 'join':
      return pattern.inputs.map(of).reduce((left, right) => join(left, right, scope));
    case 'union':
      return pattern.inputs.flatMap(of);
    case 'leftJoin': {
      const right = of(pattern.right);
      return of(pattern.left).flatMap((solution) => {
        const extended = join([solution], right, scope).filter((merged) => passes(pattern.condition, merged, scope));
        return extended.length > 0 ? extended : [solution];
      });
    }
    case 'minus': {
      const [left, right] = [of(pattern.left), of(pattern.right)];
      spend(scope, left.length * right.length);
      return left.filter(
        (a) => !right.some((b) => compatible(a, b) && Object.keys(a).some((variable) => variable in b)),
      );
    }
    case 'filter':
      return of(pattern.input).filter((solution) => passes(pattern.condition, solution, scope));
    case 'extend':
      return of(pattern.input).flatMap((solution) => {
        return match([pattern.variable], [[value(pattern.expression, solution, scope)]], scope, solution);
      });
    case 'graph':
      return [...named].flatMap(([name, graph]) => {
        const naming = match([pattern.name], [[name]], scope);
        return naming.length > 0 ? join(evaluate(pattern.input, { ...scope, triples: graph }), naming, scope) : [];
      });
    case 'service':
      return service(pattern, scope);
    case 'group':
      return group(pattern, of(pattern.input), scope);
    case 'orderBy':
      return sort(pattern, of(pattern.input), scope);
    case 'project':
      return project(pattern, scope);
    case 'distinct':
      return distinct(of(pattern.input), keyOf).sort((a, b) => a[RANK] - b[RANK]);
    case 'slice':
      return slice(pattern, of(pattern.input));
    default:
      throw new Error(`The naive evaluator has no ${pattern.type}.`);
  }
}

function evaluate(pattern, scope) {
  const solutions = solve(pattern, scope);
  spend(scope, 5 * solutions.length + 5);
  if (solutions.length > MAX_SOLUTIONS) throw new NoVerdict();
  return solutions;
}

/** `data` has `quads`, and `graphs`, the names of all its named graphs. Throws NoVerdict. */
export function solutionsOf(pattern, { quads, graphs }, { dataset, unionDefaultGraph }) {
  const merge = (names) => {
    const triples = quads.filter(({ graph }) => names.includes(graph)).map((q) => [q.subject, q.predicate, q.object]);
    return distinct(triples, String);
  };
  const defaultGraphs = dataset?.defaultGraphs ?? [undefined, ...(unionDefaultGraph ? graphs : [])];
  const namedGraphs = graphs.filter((name) => dataset?.namedGraphs.includes(name) ?? true);
  const byName = (names) => new Map(names.map((name) => [name, merge([name])]));
  const remote = { triples: merge([undefined]), named: byName(graphs) };
  const scope = { triples: merge(defaultGraphs), named: byName(namedGraphs), remote, fixed: {}, budget: { steps: 0 } };
  return evaluate(pattern, scope);
}

/** The quads that a template gives for some solutions, leaving out those that are not RDF. */
export function instantiate(template, solutions) {
  return solutions.flatMap((solution) =>
    template
      .map((slots) => Object.entries(slots).map(([part, slot]) => [part, isVariable(slot) ? solution[slot] : slot]))
      .filter((parts) => parts.every(([, term]) => term !== undefined))
      .map((parts) => Object.fromEntries(parts))
      .filter(
        ({ subject, predicate, graph = '<' }) =>
          '<_'.includes(subject[0]) && predicate[0] === '<' && '<_'.includes(graph[0]),
      ),
  );
}
