import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { textOf } from '#lib/rdf/terms.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { answerOf, storeFrom } from '../support/query.js';

const EXAMPLES = new URL('../../examples/', import.meta.url);
const read = (path) => readFileSync(new URL(path, EXAMPLES), 'utf8');
const short = (term) => textOf(term).replace(/^.*[/#]/, '');

const ANSWERS = {
  '1-planets.rq': [
    'mercury Mercury 57909000',
    'venus Venus 108210000',
    'earth Earth 149598000',
    'mars Mars 227940000',
    'jupiter Jupiter 778500000',
    'saturn Saturn 1433500000',
    'uranus Uranus 2871000000',
    'neptune Neptune 4500000000',
  ],
  '2-moons-larger-than-a-planet.rq': ['ganymede mercury', 'titan mercury'],
  '3-discoverers.rq': [
    'Galileo Galilei 4 1610',
    'William Herschel 4 1781',
    'Giovanni Cassini 2 1671',
    'Asaph Hall 2 1877',
  ],
  '4-densest.rq': ['earth 5.5', 'mercury 5.4', 'venus 5.2', 'mars 3.9', 'io 3.5'],
  '5-unstudied-moons.rq': ['deimos', 'oberon', 'titania'],
  '6-nitrogen-skies.rq': ['earth gas nitrogen', 'titan gas nitrogen'],
};

describe('the example queries', () => {
  let store;
  before(async () => (store = await storeFrom(read('solar-system.ttl'))));
  after(() => store.close());

  for (const name of readdirSync(new URL('queries', EXAMPLES))) {
    it(name, async () => {
      const query = read(`queries/${name}`);
      const rows = (await answerOf(store, parseQuery(query))).map((row) => Object.values(row).map(short).join(' '));
      assert.deepEqual(query.includes('ORDER BY') ? rows : rows.sort(), ANSWERS[name]);
    });
  }
});
