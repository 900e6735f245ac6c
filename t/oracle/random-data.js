// Small, dense random datasets, in which most patterns match something and most joins have several partners.
import { parseUpdate } from '#lib/sparql/parse.js';

export const PROLOGUE = 'PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n';

export const NODES = [':a', ':b', ':c', ':d', ':e', ':f'];
export const LINKS = [':p', ':q', ':r'];
export const GRAPHS = [':g', ':h', ':a'];
export const INTEGERS = ['0', '1', '2', '3', '-1'];
/** Equal in value to an inline integer, or between or beyond those. */
export const OTHER_NUMBERS = ['01', '+2', '1.0', '1.5', '2.50', '1e0', '2.5E0', '4000000000'];
export const OTHER_LITERALS = [
  ...['"a"', '"ab"', '"b"', '""', '"1"', '"a"@en', '"ab"@en', '"a"@de', 'true', 'false', '"1"^^xsd:boolean'],
  ...['"2020-01-01"^^xsd:date', '"2021-06-01"^^xsd:date', '"a"^^:type', '"x"^^xsd:integer'],
];

/** `:n` has numbers, `:v` has anything, and the links have nodes. `graphs` may name graphs without quads. */
export function randomData(random) {
  const nodes = [
    ...NODES.slice(0, random.between(3, 6)),
    ...random.pick([[], [], ['_:x'], ['_:x', '_:y'], [':p', ':g']]),
  ];
  const numbers = random.chance(0.35) ? INTEGERS : [...INTEGERS, ...INTEGERS, ...OTHER_NUMBERS];
  const graphs = GRAPHS.slice(0, random.pick([0, 0, 0, 1, 2, 2, 3]));
  const property = () =>
    random.weighted(
      [6, () => `${random.pick([':p', ...LINKS])} ${random.pick(nodes)}`],
      [2, () => `:n ${random.pick(numbers)}`],
      [2, () => `:v ${random.pick(random.pick([OTHER_LITERALS, OTHER_LITERALS, numbers, nodes]))}`],
    );
  const triples = random.several(3 * nodes.length, 11 * nodes.length, () => `${random.pick(nodes)} ${property()} .`);
  const part = (share) => triples.filter(() => random.chance(share)).join(' ');
  const blocks = graphs.map((name) => `GRAPH ${name} { ${part(random.pick([0, 0.2, 0.5, 0.5, 0.8]))} }`);
  const text = `${part(graphs.length > 0 ? 0.7 : 1)} ${blocks.join(' ')}`;
  const { quads } = parseUpdate(`${PROLOGUE}INSERT DATA { ${text} }`).operations[0];
  return { quads, graphs: graphs.map((name) => `<http://e/${name.slice(1)}`) };
}
