// Random rules on random data, run by the engine and by the naive evaluator.
import assert from 'node:assert/strict';
import { termToText } from '#lib/formats/term-text.js';
import { blank, iri, literal } from '#lib/rdf/terms.js';
import { XSD_INTEGER } from '#lib/rdf/vocabulary.js';
import { Random } from '../oracle/random.js';
import { inferFrom } from './fixtures.js';
import { naiveAdditions } from './naive.js';

const named = (names) => [...names].map((name) => iri(`http://example.org/${name}`));
const integer = (text) => literal(text, XSD_INTEGER);
const PREDICATES = named('pqrs');
const NODES = named('abcdep');
const LITERALS = [literal('x'), ...['0', '1', '01', '2'].map(integer)];
const VARIABLES = ['?a', '?b', '?c', '?d'];

/**
 * With a `level`, the rule concludes that predicate, matches it and those before it, and denies only those before it.
 * Without one, it denies nothing, and any position may hold a variable.
 */
function randomRule(random, level) {
  const open = level === undefined;
  const predicates = open ? PREDICATES : PREDICATES.slice(0, level + 1);
  const slot = (variables, terms, chance) =>
    random.pick(variables.length > 0 && random.chance(chance) ? variables : terms);
  const pattern = (variables, choices) => [
    slot(variables, NODES, 0.9),
    slot(variables, choices, open ? 0.2 : 0),
    slot(variables, [...NODES, ...LITERALS, ...named('z')], 0.9),
  ];
  const body = random.several(random.chance(0.05) ? 0 : 1, 3, () => pattern(VARIABLES, predicates));
  const bound = [...new Set(body.flat().filter((part) => part[0] === '?'))];
  const some = () => slot(bound, NODES, 1);
  const calls = random.several(0, random.pick([1, 1, 3]), () =>
    random.weighted(
      [3, () => [[random.pick(['equal', 'notEqual', 'notEqual']), some(), slot(bound, [...NODES, ...LITERALS], 0.7)]]],
      [1, () => [[random.pick(['isLiteral', 'notLiteral']), some()]]],
      [
        level > 0 ? 6 : 0,
        () => [['noValue', some(), random.pick(predicates.slice(0, -1)), random.pick([some(), '?any', ...LITERALS])]],
      ],
      [
        1,
        () => {
          const [input, output] = [some(), random.pick(['?n', '?b'])];
          if (!bound.includes(output)) bound.push(output);
          return [
            ['addOne', input, output],
            ['lessThan', output, integer('5')],
          ];
        },
      ],
    ),
  );
  return {
    body,
    calls: calls.flat(),
    head: random.several(1, 2, () => pattern(bound, open ? PREDICATES : [PREDICATES[level]])),
  };
}

const textOf = (slots) => `(${slots.map((slot) => (slot[0] === '?' ? slot : termToText(slot))).join(' ')})`;

function ruleText({ body, calls, head }, random) {
  const conditions = [...body.map(textOf), ...calls.map(([name, ...args]) => name + textOf(args))];
  const conclusions = head.map(textOf).join(' ');
  return random.weighted(
    [3, () => `[${conditions.join(', ')} -> ${conclusions}]`],
    [1, () => `${conclusions} <- ${conditions.join(' ')} .`],
    [
      1,
      () => `[${conditions.slice(0, 1).filter(() => body.length > 0)} -> [${conclusions} <- ${conditions.join(' ')}]]`,
    ],
  );
}

/** Throws if the two disagree, and otherwise gives how many triples were inferred. */
export async function runTrial(seed, number) {
  const random = new Random(seed, number);
  const strata = random.chance(0.5)
    ? [random.several(1, 5, () => randomRule(random))]
    : PREDICATES.map((_, level) => random.several(0, 2, () => randomRule(random, level)));
  if (strata.flat().length === 0) strata[0].push(randomRule(random, 0));
  const nodes = [...NODES, blank('n')];
  const triples = random.several(4, 36, () => [
    random.pick(nodes),
    random.pick(PREDICATES),
    random.pick(random.chance(0.7) ? nodes : LITERALS),
  ]);
  const shuffled = strata
    .flat()
    .map((rule) => [random.between(0, 1000), ruleText(rule, random)])
    .sort(([a], [b]) => a - b);
  const text = shuffled.map(([, rule]) => rule).join('\n');

  const data = triples.map(([subject, predicate, object]) => ({ subject, predicate, object }));
  const additionsOnly = random.chance(0.5);
  const { quads, inferred } = await inferFrom(text, data, { additionsOnly, batchSize: random.pick([2, 4096]) });
  const additions = naiveAdditions(strata, triples);
  const expected = new Set([...additions, ...(additionsOnly ? [] : triples)].map(textOf));
  const actual = quads.map(({ subject, predicate, object }) => textOf([subject, predicate, object]));
  try {
    assert.deepEqual(actual.sort(), [...expected].sort());
    assert.equal(inferred, additions.length);
  } catch (error) {
    error.message = `Trial ${number} of seed ${seed}:\n${text}\n${triples.map(textOf).join('\n')}\n${error.message}`;
    throw error;
  }
  return inferred;
}
