import assert from 'node:assert/strict';
import { formatExplanation } from '#lib/engine/explain-formats.js';
import { explainQuery } from '#lib/engine/explain.js';
import { checkPlan } from '#lib/plan/integrity.js';
import { translate } from '#lib/plan/logical/translate.js';
import { unaryPlan, valuesPlan } from '#lib/plan/make-plan.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { PREFIXES } from '../support/answers.js';
import { explanationOf, PEOPLE, planText, socialNetwork, stepsOf } from '../support/plans.js';
import { answerOf, storeFrom, withSnapshot } from '../support/query.js';

describe('the planner', () => {
  const lookups = {
    ':p1 ?p ?o': 'S',
    ':p1 :knows ?o': 'SP',
    ':p1 :age 1': 'SPO',
    '?s :age ?o': 'P',
    '?s :age 1': 'PO',
    '?s ?p :p1': 'O',
  };
  for (const [pattern, lookup] of Object.entries(lookups)) {
    it(`looks ${pattern} up by ${lookup}, and knows its size`, async () => {
      const { plan } = await explanationOf(`SELECT * { ${pattern} }`, { analyze: true });
      assert.match(plan.detail, new RegExp(`by ${lookup} in`));
      assert.equal(plan.estimatedRows, plan.rows);
    });
  }

  const methods = {
    'index-join': 'SELECT * { :p1 :knows ?q . ?q :knows ?r }',
    'hash-join': 'SELECT ?c ?d { ?p :knows ?q; :city ?c . ?q :city ?d }',
    'merge-join': 'SELECT * { ?p :knows ?q . ?q :knows ?p }',
    'nested-loop-join': 'SELECT * { ?p a :Chief . ?q :age 3 }',
    'streaming-group': 'SELECT ?p (MAX(?q) AS ?m) { ?p :knows ?q } GROUP BY ?p',
  };
  for (const [operator, query] of Object.entries(methods)) {
    it(`picks ${operator} where it suits`, async () =>
      assert.match(await planText(query), new RegExp(`^${operator} `, 'm')));
  }

  it('expects a star within a graph to match, where each subject has a graph of its own', async () => {
    const graphs = Array.from({ length: 300 }, (_, i) => `:g${i} { :p${i} :age ${i % 9}; :city :c${i % 7} }`);
    const query = parseQuery(`${PREFIXES} SELECT * { GRAPH ?g { ?p :age ?a; :city ?c } }`);
    const { plan } = await withSnapshot(await storeFrom(graphs.join('\n')), (snapshot) =>
      explainQuery(snapshot, query),
    );
    assert.equal(plan.estimatedRows, 300);
  });

  it('starts from the most selective pattern, wherever the query has it', async () => {
    const { plan } = await explanationOf('SELECT * { ?p :knows ?q . ?q :knows ?r . ?r :name "name 7" }', {
      analyze: true,
    });
    assert.ok(stepsOf(plan).every(({ rows }) => rows < PEOPLE / 4));
  });

  it('streams a product of large scans, and holds none of its parts', async () => {
    const { plan } = await explanationOf('SELECT * { ?a :knows ?b . ?c :knows ?d . ?e :knows ?f . ?g :knows ?h }');
    assert.ok(stepsOf(plan).every(({ inputs }) => inputs.length < 2 || inputs[1].operator === 'scan'));
  });

  it('walks a path from its known end', async () => {
    assert.match(await planText('SELECT * { ?p :boss+ :p900 }'), /path :p900 \^\(:boss\+\) \?p/);
  });

  it('offers alternatives with every join method, cheapest first', async () => {
    const { plan, alternatives } = await explanationOf('SELECT * { ?p :city :c0; :age 0; a :Chief; :name ?n }', {
      thorough: true,
    });
    const costs = alternatives.map(({ cost }) => cost);
    assert.deepEqual(
      costs,
      costs.toSorted((a, b) => a - b),
    );
    assert.deepEqual(alternatives[0].plan, plan);
    const operators = alternatives.flatMap((other) => stepsOf(other.plan)).map(({ operator }) => operator);
    for (const method of ['index-join', 'hash-join', 'merge-join', 'nested-loop-join', 'intersect'])
      assert.ok(operators.includes(method), method);
  });

  it('finds by sampling that two patterns seldom meet', async () => {
    const query = 'SELECT * { ?p :city :c1; :age 2; :knows ?q }';
    const estimate = async (disabledRules) =>
      (await explanationOf(query, { thorough: true, disabledRules })).plan.estimatedRows;
    assert.ok((await estimate([])) * 10 < (await estimate(['sample-joins'])));
  });

  for (const [shape, pattern] of Object.entries({
    chain: (i) => `?v${i} :boss ?v${i + 1}`,
    star: (i) => `?p :age ?v${i}`,
  })) {
    it(`plans a ${shape} of 100 patterns in a bounded number of steps`, async () => {
      let checkpoints = 0;
      const query = `SELECT (COUNT(*) AS ?n) { ${Array.from({ length: 100 }, (_, i) => pattern(i)).join(' . ')} }`;
      const rows = await answerOf(await socialNetwork(), query, { checkpoint: () => checkpoints++ });
      assert.match(JSON.stringify(rows), new RegExp(`u0000${PEOPLE}"`));
      assert.ok(checkpoints < 1000, `${checkpoints} checkpoints`);
    });
  }

  it('keeps every pattern of a join whose size no number can hold', async () => {
    const patterns = Array.from({ length: 75 }, (_, i) => `?s${i} ?p${i} ?o${i} .`);
    const [row] = await answerOf(await socialNetwork(), `SELECT * { ${patterns.join(' ')} } LIMIT 1`);
    assert.equal(Object.keys(row).length, 225);
  });

  it('translates an EXISTS once, however deep it lies in the conditions of OPTIONALs', () => {
    let pattern = '';
    for (let i = 8; i > 0; i--)
      pattern = `OPTIONAL { ?v${i} :p ?w FILTER EXISTS { ?v${i - 1} :p ?v${i + 1} ${pattern} } }`;
    let names = 0;
    const fresh = { next: () => `?:${++names}` };
    translate(
      parseQuery(`${PREFIXES} ASK { ?v0 :p ?v1 ${pattern} }`).pattern,
      { defaultGraph: { type: 'default' } },
      fresh,
    );
    assert.ok(names < 100, `${names} variables`);
  });

  it('names a rule that does not exist', async () => {
    await assert.rejects(planText('ASK {}', { disabledRules: ['push-filter'] }), /no rule "push-filter"/);
  });
});

describe('the check of a plan', () => {
  const table = valuesPlan(['?a'], [[undefined]]);
  it('finds a column that nothing binds', () => {
    assert.throws(() => checkPlan(unaryPlan({ operator: 'project' }, table, ['?b'], 0)), /\?b, which nothing binds/);
  });
  it('finds an order that the input lacks', () => {
    assert.throws(() => checkPlan(unaryPlan({ operator: 'distinct', run: '?a' }, table, ['?a'], 0)), /sorted by \?a/);
  });
});

describe('an explanation', () => {
  const query = 'SELECT * { :p1 :knows ?q . ?q :name ?n FILTER(?n != "a\\"b\\n") }';
  it('is written as a tree, SSE, Graphviz and JSON, with literals kept as text', async () => {
    const explanation = await explanationOf(query, { analyze: true });
    assert.match(
      formatExplanation(explanation, 'tree'),
      /^└─ scan :p1 :knows \?q by SP in SPOG {2}\(about 10 rows, cost [\d.]+; 10 rows in /m,
    );
    assert.match(formatExplanation(explanation, 'sse'), /^\(index-join ".*"\n {2}\(scan ".*"\)\)\n$/);
    const labels = formatExplanation(explanation, 'dot').match(/label=.*/g);
    assert.equal(labels.length, 2);
    for (const label of labels) assert.match(label, /^label="(?:[^"\\]|\\.)*"\];$/);
    assert.deepEqual(JSON.parse(formatExplanation(explanation, 'json')), explanation);
  });
});
