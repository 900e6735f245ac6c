// Shapes that an optimiser is tempted to rewrite, which chance alone would seldom put together, with random details.
import { INTEGERS, LINKS, OTHER_NUMBERS } from './random-data.js';
import { piece } from './text-tree.js';

/** Gives elements of a group. `bind` is told of each variable that they bring into scope. */
export function idiom(random, bind) {
  const [a, b, c] = random.pick([
    ['?a', '?b', '?c'],
    ['?b', '?a', '?d'],
    ['?c', '?b', '?a'],
  ]);
  const link = () => random.pick(LINKS);
  const valued = () => random.pick([':n', ':n', ':v', link()]);
  const number = () => random.pick([...INTEGERS, ...OTHER_NUMBERS]);
  const either = (...choices) => random.pick(choices);
  const exists = () => `FILTER ${either('EXISTS', 'NOT EXISTS')}`;
  const closure = () =>
    `${either(link(), `(${link()}?/${link()}*)`, `(${link()}|^${link()})`)}${either('*', '?', '+')}`;
  const outsider = () =>
    either(`VALUES ${bind(a)} { :absent :a 7 UNDEF }`, `[] ${a} :a .`, `{ BIND(:absent AS ${a}) }`);
  const maybe = () => `${bind(a)} ${link()} ${bind(b)} OPTIONAL { ${b} ${link()} ${bind(c)} }`;
  const elements = either(
    () => [
      `${bind(a)} ${valued()} ${bind('?x')} .`,
      `${bind(b)} ${valued()} ${bind('?y')} .`,
      `FILTER(${either('?x = ?y', '?x = ?y', 'sameTerm(?x, ?y)', '!(?x = ?y)')})`,
    ],
    () => [
      `${bind(a)} :n ${bind('?x')} .`,
      `FILTER(${either('', '', '!')}(?x ${either('=', '<=', '>')} ${number()} ${either('', `|| ?x = ${number()}`)}))`,
    ],
    () => [outsider(), `${exists()} { ${either(a, b)} ${closure()} ${either(a, c, ':absent')} }`],
    () => [outsider(), either('', 'OPTIONAL', 'MINUS') + ` { ${a} ${closure()} ${bind(b)} }`],
    () => [
      maybe(),
      `OPTIONAL { ${a} ${link()} ${c} }`,
      `FILTER(${either(`BOUND(${c})`, `!BOUND(${c})`, `${c} != :a`)})`,
    ],
    () => [maybe(), `${either('', 'MINUS', 'OPTIONAL', exists())} { ${c} ${link()} ${either(a, b, '[]')} }`],
    () => [
      `${bind(a)} ${link()} ${bind(b)} .`,
      `${exists()} { ${either(a, c)} ${link()} ${c} ${either('MINUS', 'OPTIONAL')} { ${either(a, b)} ${link()} ${either(c, '[]')} } }`,
    ],
    () => [
      `${bind(a)} ${link()} ${bind(b)} .`,
      `${either('', 'OPTIONAL', 'MINUS')} { ${either('', '{}')} { ${b} ${link()} ${bind(c)} FILTER(${either(`!BOUND(${a})`, `${a} != ${c}`)}) } }`,
    ],
    () => [
      `{ SELECT ${either('', 'DISTINCT')} (COUNT(${either('*', c, `DISTINCT ${c}`)}) AS ${bind('?z')}) { ${a} ${link()} ${b} OPTIONAL { ${b} ${link()} ${c} } } ${either('', `GROUP BY ${a}`)} ${either('', '', 'HAVING(false)', `HAVING(!BOUND(?none))`)} }`,
      `FILTER(?z > ${number()})`,
    ],
    // A part whose variables the planner finds out, from the data alone, that nothing binds.
    () => [
      `{ { ${bind(c)} :absent ${either(b, '[]')} } UNION { ${either('', '', 'BIND(1 AS ?one)')} } }`,
      `${bind(a)} :n ${bind('?x')} .`,
      `FILTER(${either(`BOUND(${c}) || ?x`, `COALESCE(${c}, ?x)`)} > ${number()})`,
    ],
  )();
  return elements.map((text) => piece('element', text));
}
