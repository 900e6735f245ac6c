import assert from 'node:assert/strict';
import { Limits } from '#lib/reason/limits.js';
import { assertInfers, inferFrom } from './fixtures.js';
import { runTrial } from './trials.js';

const chain = (length) => Array.from({ length }, (_, i) => `:n${i} :next :n${i + 1} .`).join('');

describe('forward chaining', () => {
  it('agrees with the naive evaluator on random rules and data', async () => {
    let fruitful = 0;
    for (let number = 0; number < 60; number++) if ((await runTrial(0, number)) > 0) fruitful++;
    assert.ok(fruitful > 25, `Only ${fruitful} trials inferred anything.`);
  });

  it('closes a relation that spans many pages and batches', async () => {
    const { inferred } = await inferFrom('[(?a :next ?b) (?b :next ?c) -> (?a :next ?c)]', chain(100));
    assert.equal(inferred, (100 * 99) / 2);
  });

  it('meets old matches no more', async () => {
    const work = async (length) => {
      let batches = 0;
      const rules = '[(?a :is :on) (?a :next ?b) noValue(?b :is :off) -> (?b :is :on)]';
      await inferFrom(rules, `:n0 :is :on . ${chain(length)}`, { batchSize: 1, checkpoint: () => batches++ });
      return batches;
    };
    assert.ok((await work(80)) < 2.5 * (await work(40)));
  });

  it('uses generalised triples midway, and leaves them out of the result', () =>
    assertInfers(
      '[(?x :name ?n) -> (?n :names ?x) (?x ?n ?x) (?x _:p ?n)] [(?n :names ?x) (?n :names ?y) (?y ?n ?y) notEqual(?x ?y) -> (?x :twin ?y)]',
      ':a :name "N" . :b :name "N" . :c :name "M" .',
      ':a :twin :b . :b :twin :a .',
    ));

  it('matches a number by its value, and joins variables by their terms', () =>
    assertInfers(
      '[(?x :n 1) -> (?x :is :one)] [(?x :n ?v) (?y :m ?v) -> (?x :like ?y)]',
      ':a :n "01"^^xsd:int . :b :n 1e0 . :c :n "1" . :d :m 1e0 .',
      ':a :is :one . :b :is :one ; :like :d .',
    ));

  it('tests for absence only after all that can be concluded, whatever the order of the rules', async () => {
    const rules = [
      '[(?x rdf:type :Bird) noValue(?x rdf:type :Grounded) -> (?x rdf:type :Flier) (?x :can :fly)]',
      '[(?x rdf:type :Bird) noValue(?x rdf:type :Winged) -> (?x rdf:type :Grounded)]',
      '@include <rdfs>.',
    ];
    const data = ':kiwi a :Bird . :swift a :Bird, :Swift . :Swift rdfs:subClassOf :Winged .';
    for (const order of [rules, rules.toReversed()]) {
      const { quads } = await inferFrom(order.join('\n'), data);
      assert.deepEqual(
        quads.filter(({ predicate }) => predicate.endsWith('/can')).map(({ subject }) => subject),
        ['<http://example.org/swift'],
      );
    }
  });

  it('lets the first of two rules win where each denies the other', () =>
    assertInfers(
      '[(?x :is :C) noValue(?x :v) -> (?x :v 1)] [(?x :is :C) noValue(?x :v) -> (?x :v 2)]',
      ':a :is :C . :b :is :C ; :v 0 .',
      ':a :v 1 .',
    ));

  it('stops at the limit on triples, and not before', async () => {
    const rules = '\n[count: (?x :n ?n) lessThan(?n, 20) addOne(?n, ?m) -> (?x :n ?m)]';
    assert.equal((await inferFrom(rules, ':a :n 0 .', { limit: 20 })).inferred, 20);
    const message = /The rule count was stopped. More than the limit of 19 triples/;
    await assert.rejects(inferFrom(rules, ':a :n 0 .', { limit: 19 }), { code: 'LIMIT_EXCEEDED', line: 3, message });
  });

  it('allows more terms and rounds with a higher limit, and no fewer with a lower one', () => {
    for (const [limit, terms] of [
      [5, 1e6 + 1000],
      [1e8, 1e7],
    ]) {
      const limits = new Limits(limit, 1000);
      limits.checkTerms(terms, 0);
      limits.checkRounds(terms / 100);
      assert.throws(() => limits.checkTerms(terms + 1, 0), /new terms were made/);
      assert.throws(() => limits.checkRounds(terms / 100 + 1), /rounds/);
      assert.throws(() => limits.checkTerms(1, 2 ** 30), /512 MB/);
    }
  });

  it('stops a text that doubles for ever', () =>
    assert.rejects(inferFrom('[(?x :t ?t) strConcat(?t ?t ?t ?t ?t ?t ?t ?t ?u) -> (?x :t ?u)]', ':a :t "abcde" .'), {
      code: 'LIMIT_EXCEEDED',
    }));

  it('reads named graphs only as part of a union', async () => {
    const [rules, data] = [
      '[(?x :p ?y) (?y :p ?z) -> (?x :q ?z)]',
      ':a :p :b . :g { :b :p :c . :a :p :b } :h { :c :p :d . :b :q :d }',
    ];
    await assertInfers(rules, data, '');
    await assertInfers(rules, data, ':a :q :c .', { unionDefaultGraph: true });
  });

  it('purges what is inferred about the chosen schemas, and never the input', () =>
    assertInfers(
      '[(?x :p ?y) -> (?y :q ?x) (?x owl:sameAs ?x) (?x owl:sameAs :b)]',
      ':a :p rdf:type, rdfs:label . rdf:type :r 1 .',
      ':a :p rdf:type, rdfs:label ; owl:sameAs :b . rdf:type :r 1 . rdfs:label :q :a .',
      { additionsOnly: false, purgeSchemas: ['rdf', 'owl'] },
    ));
});
