// A naive evaluator of rules: nested loops over all triples, again and again until nothing is new. It shares no code
// with the engine. A rule is `{ body, calls, head }`; a triple is three terms; a call is a name and its arguments.
import { literal, textOf } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';

const isVariable = (slot) => slot[0] === '?';
const isLiteral = (term) => '"@^'.includes(term[0]);
const numberOf = (term) => (term.startsWith(`^${XSD}integer`) ? Number(textOf(term)) : NaN);
const isEqual = (a, b) => a === b || numberOf(a) === numberOf(b);

/** A number as the object of a pattern matches by value. */
function* matches([pattern, ...rest], triples, binding) {
  if (!pattern) return yield binding;
  for (const triple of triples) {
    const extended = { ...binding };
    const fits = pattern.every((slot, i) =>
      isVariable(slot)
        ? (extended[slot] ??= triple[i]) === triple[i]
        : i === 2
          ? isEqual(slot, triple[i])
          : slot === triple[i],
    );
    if (fits) yield* matches(rest, triples, extended);
  }
}

function passes([name, ...args], binding, triples) {
  const [a, b, c] = args.map((slot) => binding[slot] ?? slot);
  switch (name) {
    case 'equal':
      return isEqual(a, b);
    case 'notEqual':
      return !isEqual(a, b);
    case 'isLiteral':
      return isLiteral(a);
    case 'notLiteral':
      return !isLiteral(a);
    case 'lessThan':
      return numberOf(a) < numberOf(b);
    case 'noValue':
      return matches([[a, b, c]], triples, {}).next().done;
    case 'addOne': {
      const next = literal(String(numberOf(a) + 1), `${XSD}integer`);
      return !Number.isNaN(numberOf(a)) && isEqual((binding[args[1]] ??= next), next);
    }
    default:
      throw new Error(`The naive evaluator has no ${name}.`);
  }
}

/** The triples that the strata of rules add, one stratum after another, without those that RDF does not allow. */
export function naiveAdditions(strata, input) {
  const known = new Map(input.map((triple) => [triple.join(' '), triple]));
  const given = known.size;
  for (const rules of strata) {
    for (let size; size !== known.size;) {
      size = known.size;
      const triples = [...known.values()];
      for (const { body, calls = [], head } of rules) {
        for (const binding of matches(body, triples, {})) {
          if (!calls.every((call) => passes(call, binding, triples))) continue;
          for (const triple of head.map((slots) => slots.map((slot) => binding[slot] ?? slot)))
            known.set(triple.join(' '), triple);
        }
      }
    }
  }
  return [...known.values()].slice(given).filter(([subject, predicate]) => !isLiteral(subject) && predicate[0] === '<');
}
