import assert from 'node:assert/strict';
import { explanationOf, PEOPLE, socialNetwork, stepsOf } from '../support/plans.js';
import { answerOf } from '../support/query.js';

const ID = 'xsd:integer(STRAFTER(?name, " "))';

describe('ORDER BY with a limit', () => {
  const keys = [
    `(ABS(${ID} - 777.25) * 1.5e0)`,
    `DESC(${ID} / 7)`,
    'DESC(UCASE(?name))',
    `(IF(?age = 3, 1 / 0, IF(?age = 4, CONCAT(?name, "!"), ${ID} + 0.5)))`,
    `DESC(IF(?age = 79, CONCAT("x", STR(?age)), ${ID} * 0.5))`,
    `(ROUND(${ID} * 0.3) + 0.5)`,
  ];
  for (const key of keys) {
    it(`gives the first rows of the whole order by ${key}`, async () => {
      const text = `SELECT ?p (CONCAT(?name, "?") AS ?x) { ?p :name ?name; :age ?age } ORDER BY ${key} DESC(?p)`;
      const store = await socialNetwork();
      const [all, first] = [
        await answerOf(store, text),
        await answerOf(store, `${text} OFFSET 3 LIMIT 40`, { batchSize: 64 }),
      ];
      assert.deepEqual(first, all.slice(3, 43));
    });
  }

  it('makes terms only for the rows that can be among the best', async () => {
    const text = 'SELECT (UCASE(?name) AS ?x) { ?p :name ?name } ORDER BY MD5(?name) LIMIT 5';
    const { plan } = await explanationOf(text, { analyze: true, batchSize: 64 });
    const [projected, key] = stepsOf(plan).filter(({ operator }) => operator === 'extend');
    assert.equal(projected.rows, 5);
    assert.ok(key.rows < PEOPLE / 4, `${key.rows} rows got a key`);
  });

  it('keeps a BIND before that of a variable which it reads unbound', async () => {
    const text =
      'SELECT ?early { ?p :age ?age BIND (BOUND(?key) AS ?early) BIND (-?age AS ?key) } ORDER BY ?key LIMIT 1';
    const [store, never] = [await socialNetwork(), 'SELECT (false AS ?early) {}'];
    assert.deepEqual(await answerOf(store, text), await answerOf(store, never));
  });
});
