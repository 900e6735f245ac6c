import assert from 'node:assert/strict';
import { RULE_NAMES } from '#lib/plan/rules/names.js';
import { assertSameAnswer } from '../support/answers.js';
import { planText, socialNetwork } from '../support/plans.js';
import { answerOf } from '../support/query.js';

const thorough = { thorough: true };

// For each rule: a query, and what its plan has, or lacks, only because of the rule.
const CASES = {
  'exists-to-joins': { query: 'SELECT * { ?p :age 3 FILTER NOT EXISTS { ?p a :Chief } }', has: /join anti/ },
  'simplify-paths': { query: 'SELECT * { :p9 (:boss+)* ?b }', has: /path :p9 :boss\* / },
  'fold-constants': { query: 'SELECT * { :p9 :age ?a BIND(?a + 2 * 3 AS ?b) }', has: /\(\?a \+ 6\)/ },
  'split-conjunctions': { query: 'SELECT * { ?p :city ?c; :age ?a FILTER(?c = :c1 && ?a > 3) }', has: /:city :c1/ },
  'drop-true-filters': { query: 'SELECT * { :p9 :age ?a FILTER(1 < 2) }', lacks: /filter/ },
  'empty-false-filters': { query: 'SELECT * { :p9 :age ?a FILTER(1 > 2) }', lacks: /scan/ },
  'propagate-empty': { query: 'SELECT * { :p9 :age ?a MINUS { ?x a :Chief } }', lacks: /Chief/ },
  'optionals-to-joins': { query: 'SELECT ?p { ?p :age 0 OPTIONAL { ?p a ?t } FILTER(!BOUND(?t)) }', has: /join anti/ },
  'flatten-joins': { query: 'SELECT * { ?p :city ?c OPTIONAL { ?p :name ?n } ?p a :Chief }', has: /^\S+ left/ },
  'push-filters': { query: 'SELECT * { ?p :age ?a OPTIONAL { ?p :name ?n } FILTER(?a * 2 = 6) }', has: /^\S+ left/ },
  'equalities-to-lookups': { query: 'SELECT ?p { ?p :name ?n FILTER(?n = "name 7") }', has: /by PO in/ },
  'equalities-to-joins': { query: 'SELECT ?q { :p9 :city ?a . ?q :city ?b FILTER(?a = ?b) }', has: /:city \?b by PO/ },
  'inline-values': { query: 'SELECT ?p { VALUES ?c { :c1 } ?p :city ?c }', lacks: /values/ },
  'count-distinct-as-rows': { query: 'SELECT (COUNT(DISTINCT ?c) AS ?n) { ?p :city ?c }', has: /^count /m },
  'drop-distinct': { query: 'SELECT DISTINCT ?p ?c { ?p :city ?c }', lacks: /distinct/ },
  'drop-sorts': { query: 'SELECT (MAX(?a) AS ?m) { { SELECT ?a { ?p :age ?a } ORDER BY ?a } }', lacks: /sort/ },
  'push-limits': { query: 'SELECT ?n { ?p :name ?n } ORDER BY ?n OFFSET 2 LIMIT 3', has: /top 5/ },
  'prune-columns': { query: 'SELECT ?p { ?p :age ?a BIND(?a + 1 AS ?unused) }', lacks: /extend/ },
  'comparisons-to-ranges': { query: 'SELECT * { ?p :age ?a FILTER(?a >= 3 && ?a < 5) }', has: /^scan .* id range/ },
  'pass-bindings': {
    query: 'SELECT * { :p9 :knows ?q OPTIONAL { ?q :knows ?r . ?r :name ?n } }',
    has: /bind-join left/,
  },
  'distribute-joins': {
    query: 'SELECT (COUNT(*) AS ?n) { ?q :city :c1 { ?p :knows ?q } UNION { ?q :knows ?p } }',
    has: /^count.*\nunion/m,
    options: thorough,
  },
  'test-early': {
    query: 'SELECT * { ?p :city :c1; :knows ?q . ?q :knows ?r FILTER NOT EXISTS { ?p :age ?a FILTER(?a > 3) } }',
    lacks: /^\S+ anti/,
    options: thorough,
  },
  'drop-duplicates-early': { query: 'SELECT DISTINCT ?p { ?p :age 3; :knows ?q }', has: /join semi/ },
  'count-from-trees': {
    query: 'SELECT ?q (COUNT(*) AS ?n) { ?p :knows ?q } GROUP BY ?q',
    has: /distinct-scan \?q with counts/,
  },
  'push-bitmaps': {
    query: 'SELECT * { ?p :knows ?q; :name ?n . { SELECT ?q { ?q :age ?a } ORDER BY ?a ?q LIMIT 900 } }',
    has: /with a bitmap/,
    options: { ...thorough, prefer: 'hash-join' },
  },
  'map-reduce': {
    query: 'SELECT (SUM(?a) AS ?n) { ?p :knows ?q . ?q :age ?a }',
    has: /gather/,
    options: { ...thorough, helpers: async () => [] },
  },
};

describe('optimiser rules', () => {
  for (const [rule, { query, has, lacks, options }] of Object.entries(CASES)) {
    it(`${rule} changes the plan and not the answer`, async () => {
      const off = { ...options, disabledRules: [rule] };
      assert.match(await planText(query, has ? options : off), has ?? lacks);
      assert.doesNotMatch(await planText(query, has ? off : options), has ?? lacks);
      const store = await socialNetwork();
      assertSameAnswer(await answerOf(store, query, options), await answerOf(store, query, off));
    });
  }

  it('are all covered, here or among the estimates', () => {
    assert.deepEqual([...Object.keys(CASES), 'sample-joins'].sort(), RULE_NAMES.toSorted());
  });

  it('keep a comparison of numbers a comparison, since 1 = 1.0', async () => {
    assert.match(await planText('SELECT * { :p9 :age ?a . ?q :age ?b FILTER(?a = ?b) }'), /\(\?a = \?b\)/);
  });
});
