import assert from 'node:assert/strict';
import { runMapTask } from '#lib/engine/parallel.js';
import { Execution } from '#lib/engine/query-execution.js';
import { planQuery } from '#lib/engine/query-plans.js';
import { NEXT_PART } from '#lib/exec/map-task.js';
import { QueryMemory } from '#lib/exec/memory.js';
import { RowBuffer } from '#lib/exec/row-buffer.js';
import { UNIT_PLAN } from '#lib/plan/make-plan.js';
import { textOf } from '#lib/rdf/terms.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { assertSameAnswer, parseTable, PREFIXES, readAnswer } from '../support/answers.js';
import { explanationOf, PEOPLE, socialNetwork, stepsOf } from '../support/plans.js';
import { answerOf, storeFrom, withSnapshot } from '../support/query.js';

const invalidState = { code: 'INVALID_STATE' };

describe('an operator', () => {
  it('goes from READY to OPEN to CLOSED, and refuses a call in the wrong state', async () => {
    await withSnapshot(await socialNetwork(), async (snapshot) => {
      const operator = new Execution(snapshot, {}).build(UNIT_PLAN);
      assert.equal(operator.state, 'READY');
      assert.throws(() => operator.next(), invalidState);
      operator.open();
      assert.equal(operator.state, 'OPEN');
      assert.throws(() => operator.open(), invalidState);
      assert.equal((await operator.next()).length, 1);
      assert.equal(await operator.next(), undefined);
      operator.close();
      assert.equal(operator.state, 'CLOSED');
      for (const call of ['open', 'next', 'count', 'close']) assert.throws(() => operator[call](), invalidState);
    });
  });
});

describe('the alternatives of a query', () => {
  const queries = [
    'SELECT * { ?a :knows ?b . ?b :knows ?a }',
    'SELECT (COUNT(*) AS ?n) { ?a :city :c3; :knows ?b; :age ?x . ?b :age ?x }',
    'SELECT ?a ?c { ?a :age 5 OPTIONAL { ?a :knows ?b . ?b a :Chief; :city ?c } }',
    'SELECT DISTINCT ?a ?c { ?a :age 7; :knows/:city ?c MINUS { ?a :boss/:age 3 } }',
  ];
  for (const query of queries) {
    it(`all give one answer over many pages and batches: ${query}`, async () => {
      await withSnapshot(await socialNetwork(), async (snapshot) => {
        const plans = planQuery(snapshot, parseQuery(PREFIXES + query), { batchSize: 100 }).filter(
          ({ cost }) => cost < 100_000,
        );
        assert.ok(plans.length > 2);
        const answers = [];
        for (const plan of plans) {
          assert.equal(plan.state, 'READY');
          answers.push(await readAnswer(await plan.open()));
          assert.equal(plan.state, 'CLOSED');
          await assert.rejects(plan.open(), invalidState);
          assertSameAnswer(answers.at(-1), answers[0]);
        }
      });
    });
  }
});

describe('work done', () => {
  const rowsScanned = async (query, options) => {
    const { plan } = await explanationOf(query, { ...options, analyze: true });
    return stepsOf(plan).reduce((sum, { operator, rows }) => sum + (operator === 'scan' ? rows : 0), 0);
  };
  it('stops at a LIMIT', async () => assert.ok((await rowsScanned('SELECT * { ?s ?p ?o } LIMIT 5')) <= 256));
  it('jumps over an OFFSET', async () =>
    assert.ok((await rowsScanned('SELECT * { ?s ?p ?o } OFFSET 20000 LIMIT 5')) <= 256));
  it('stops a path at its far end', async () => {
    const checkpointsOf = async (goal) => {
      let checkpoints = 0;
      const options = { checkpoint: () => checkpoints++, batchSize: 16 };
      await answerOf(await socialNetwork(), `ASK { :p1 (:knows|^:knows)+ ${goal} }`, options);
      return checkpoints;
    };
    assert.ok((await checkpointsOf(':p8')) < (await checkpointsOf('?any FILTER (?any > 1)')));
  });
  it('does not walk a path again for each far end', async () => {
    const checkpointsOf = async (ends) => {
      let checkpoints = 0;
      const query = `SELECT * { VALUES (?a ?b) { ${ends.map((end) => `(:p1 ${end})`).join(' ')} } ?a :knows+ ?b }`;
      const rows = await answerOf(await socialNetwork(), query, { checkpoint: () => checkpoints++, batchSize: 16 });
      assert.equal(rows.length, 2);
      return checkpoints;
    };
    const ends = [':p8', ':p1500', ':c0'];
    const more = [...ends, ':c1', ':c2', ':c3', ':c4', ':c5', ':c6'];
    assert.ok((await checkpointsOf(more)) < 1.5 * (await checkpointsOf(ends)));
  });
  it('skips ahead in a merge join', async () => {
    assert.ok((await rowsScanned('SELECT * { ?p :name "name 1500"; :knows ?q }', { prefer: 'merge-join' })) < PEOPLE);
  });
});

describe('a query over its limits', () => {
  const greedy = {
    sort: 'SELECT * { ?p :knows ?q } ORDER BY ?q',
    distinct: 'SELECT DISTINCT ?p ?r { { ?p :knows/:knows ?r } UNION { ?p :boss ?r } }',
    group: 'SELECT (COUNT(*) AS ?n) { ?p :knows ?q } GROUP BY ?p ?q',
    'made-up terms': 'SELECT (CONCAT(STR(?p), STR(?q)) AS ?s) { ?p :knows ?q }',
    construct: 'CONSTRUCT { ?p :a ?q . ?q :b ?p } { ?p :knows ?q }',
  };
  for (const [name, query] of Object.entries(greedy)) {
    it(`ends at its memory budget: ${name}`, async () => {
      await assert.rejects(answerOf(await socialNetwork(), query, { memoryLimit: 100_000 }), { code: 'MEMORY_LIMIT' });
    });
  }

  it('has room on the stack for the most patterns that may be joined', async () => {
    const star = `SELECT ?s { ${Array.from({ length: 500 }, (_, i) => `?s :p ?v${i} .`).join(' ')} }`;
    assert.equal((await answerOf(await storeFrom(':a :p :a .'), star)).length, 1);
  });

  it('is charged for the batches of a wide join', async () => {
    const store = await storeFrom(':a :p :a .');
    const chain = `SELECT * { ${Array.from({ length: 80 }, (_, i) => `?v${i} :p ?v${i + 1} .`).join(' ')} }`;
    await assert.rejects(answerOf(store, chain, { memoryLimit: 5e6 }), { code: 'MEMORY_LIMIT' });
    assert.equal((await answerOf(store, chain, { memoryLimit: 50e6 })).length, 1);
  });

  it('gets back what an expression remembered when its operator closes', async () => {
    const names = Array.from({ length: 12_000 }, (_, i) => `:n${i}`).join(', ');
    const store = await storeFrom(`:a :p ${names} . :b :p ${names} . :c :p ${names} .`);
    const branch = '{ ?s ?p ?o BIND(STRENDS(STR(?o), "1") AS ?one) FILTER(?one && ?s != ?p) }';
    const count = async (branches) => {
      const query = `SELECT (COUNT(*) AS ?n) { ${Array(branches).fill(branch).join(' UNION ')} }`;
      return Number(textOf((await answerOf(store, query, { memoryLimit: 400_000 }))[0].n));
    };
    assert.equal(await count(3), 3 * (await count(1)));
  });

  it('holds no more rows than it can number, even if they have no columns', () => {
    const rows = new RowBuffer(0, new QueryMemory(1000));
    rows.append({ length: 2 ** 30, columns: [] });
    assert.throws(() => rows.append({ length: 2 ** 30, columns: [] }), { code: 'LIMIT_EXCEEDED' });
  });

  it('needs little memory for the top of a sort', async () => {
    const rows = await answerOf(await socialNetwork(), `${greedy.sort} LIMIT 3`, { memoryLimit: 100_000 });
    assert.equal(rows.length, 3);
  });

  const endless = [
    'SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER(STR(?c) = CONCAT(STR(?f), STR(?i))) }',
    'SELECT (COUNT(*) AS ?n) { ?a (:knows|^:knows)* ?b }',
  ];
  for (const query of endless) {
    it(`can be stopped: ${query}`, async () => {
      let calls = 0;
      const checkpoint = () => assert.ok(++calls < 50, 'stop');
      await assert.rejects(answerOf(await socialNetwork(), query, { checkpoint }), /stop/);
    });
  }
});

describe('map and reduce', () => {
  const query = `SELECT ?c (COUNT(*) AS ?n) (SUM(?a * 1000000) AS ?s) (AVG(?a) AS ?v) (MIN(STR(?a + 0.5)) AS ?m)
    { ?p :knows ?q . ?q :age ?a; :city ?c } GROUP BY ?c`;

  /** A helper that takes 20 parts before the query's own worker starts, and then delivers them or not. */
  function helpersOn(snapshot, delivers, seen) {
    return async (task) => {
      const progress = new Int32Array(2);
      task.progress[NEXT_PART] = 20;
      const checkpoint = () => void (progress[NEXT_PART] >= 20 && (progress[NEXT_PART] = 1000));
      const result = await runMapTask(snapshot, { ...structuredClone(task), progress }, { checkpoint });
      seen.push(...result.parts);
      return delivers ? [result] : [];
    };
  }

  for (const delivers of [true, false]) {
    it(`counts each row once when a helper ${delivers ? 'delivers' : 'fails'}`, async () => {
      const store = await socialNetwork();
      await withSnapshot(store, async (snapshot) => {
        const seen = [];
        const answer = await answerOf(store, query, { thorough: true, helpers: helpersOn(snapshot, delivers, seen) });
        assert.equal(seen.length, 20);
        assertSameAnswer(answer, await answerOf(store, query));
      });
    });
  }

  it('keeps an error in one part an error, and an empty input empty', async () => {
    const store = await storeFrom(':a :v 1, 2, "x" . :b :v 3, 4 .');
    const options = { thorough: true, helpers: async () => [] };
    const sums = await answerOf(store, 'SELECT ?s (SUM(?v) AS ?n) (AVG(?v) AS ?m) { ?s :v ?v } GROUP BY ?s', options);
    assertSameAnswer(sums, parseTable('?s ?n ?m\n :a - -\n :b 7 3.5'));
    const none = await answerOf(
      store,
      'SELECT (COUNT(*) AS ?n) (AVG(?v) AS ?m) (MIN(?v) AS ?l) { ?s :v ?v FILTER(?v * 2 > 99) }',
      options,
    );
    assertSameAnswer(none, parseTable('?n ?m ?l\n 0 0 -'));
  });
});
