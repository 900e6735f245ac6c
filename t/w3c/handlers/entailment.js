// The suite of the entailment regimes (https://www.w3.org/TR/sparql11-entailment/). A test runs once for each of its
// regimes that has rules here: they are materialised into the default graph, and the query is then an ordinary one.
import assert from 'node:assert/strict';
import { runQuery } from '#lib/engine/query.js';
import { inferIntoGraph } from '#lib/engine/tasks/infer.js';
import { BLANK, iri, kindOf } from '#lib/rdf/terms.js';
import { loadRules } from '#lib/reason/rule-sets.js';
import { OWL } from '#lib/reason/schemas.js';
import { parseQuery } from '#lib/sparql/parse.js';
import { readAnswer } from '../../support/answers.js';
import { withSnapshot } from '../../support/query.js';
import { quadsOf, storeOf } from '../../support/store.js';
import { assertExpected } from '../compare.js';
import { readExpected, readGraph } from '../results.js';

export const suites = [{ name: 'SPARQL 1.1 entailment', manifest: 'sparql/sparql11/entailment/manifest.ttl' }];

const REGIME = 'http://www.w3.org/ns/sparql-service-description#entailmentRegime';

/** RDF entailment is one rule of RDFS. A RIF test gets no more than that, and so shows that it needs its own rules. */
const RDF_RULES = { text: '[rdfD2: (?s ?p ?o) -> (?p rdf:type rdf:Property)]' };
const RULES = {
  RDF: RDF_RULES,
  RIF: RDF_RULES,
  RDFS: 'rdfs',
  D: 'rdfs',
  'OWL-RDF-Based': 'owl-rl',
  'OWL-Direct': 'owl-rl',
};

const CONSTRUCTORS = ['onProperty', 'intersectionOf', 'unionOf', 'complementOf', 'oneOf'].map((name) =>
  iri(OWL + name),
);

/** Under the Direct Semantics a variable stands for a named class, never for a class expression (section 7.1.3). */
function withoutClassExpressions(rows, snapshot) {
  const expressions = quadsOf(snapshot)
    .filter(({ subject, predicate }) => kindOf(subject) === BLANK && CONSTRUCTORS.includes(predicate))
    .map(({ subject }) => subject);
  return rows.filter((row) => !Object.values(row).some((term) => expressions.includes(term)));
}

async function answerUnder(source, action, query, direct) {
  const store = await storeOf((await Promise.all(action.all('qt:data').map(readGraph))).flat());
  try {
    const { rules } = await loadRules(source);
    const { inconsistencies } = await store.transact((tx) => inferIntoGraph(tx, { rules, graph: 'default' }));
    assert.deepEqual(inconsistencies, []);
    return await withSnapshot(store, async (snapshot) => {
      const result = await runQuery(snapshot, query);
      const answer = await readAnswer(result);
      const named = direct && query.form === 'select' ? withoutClassExpressions(answer, snapshot) : answer;
      return { variables: result.variables, answer: named };
    });
  } finally {
    await store.close();
  }
}

async function evaluate(test) {
  const action = test.get('mf:action');
  const file = action.get('qt:query');
  const query = parseQuery(file.text(), { baseIRI: file.value });
  const expected = await readExpected(test.get('mf:result'), query.form);
  const listed = action.get(REGIME).term.termType === 'NamedNode' ? action.all(REGIME) : action.list(REGIME);
  const regimes = listed.map(({ value }) => value.split('/').pop());
  assert.ok(regimes.length > 0 && regimes.every((regime) => regime in RULES), `Unknown regimes: ${regimes}`);
  for (const source of new Set(regimes.map((regime) => RULES[regime]))) {
    const direct = source === 'owl-rl' && regimes.includes('OWL-Direct');
    assertExpected(query, await answerUnder(source, action, query, direct), expected);
  }
}

export const handlers = { QueryEvaluationTest: evaluate };

const NOT_IN_DATA = 'it needs the OWL Direct Semantics: the query has a class expression that the data lacks';
const NEEDS = {
  'paper-sparqldl-Q2': `${NOT_IN_DATA}, an intersection`,
  'paper-sparqldl-Q3': `${NOT_IN_DATA}, and an individual that an existential restriction only implies`,
  parent4: `${NOT_IN_DATA}, a minimum cardinality`,
  parent5: `${NOT_IN_DATA}, an existential restriction`,
  parent6: `${NOT_IN_DATA}, a qualified minimum cardinality`,
  parent7: `${NOT_IN_DATA}, a qualified maximum cardinality`,
  parent8: `${NOT_IN_DATA}, an exact cardinality`,
  ...Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((n) => [`simple${n}`, NOT_IN_DATA])),
  'sparqldl-11':
    "it needs a property's range to follow from the domain of its inverse, which no OWL 2 RL rule concludes",
  ...Object.fromEntries(
    [1, 3, 4, 6].map((n) => [`rif0${n}`, 'it needs a RIF processor for the rules that its data imports']),
  ),
};

export const expectedFailures = Object.fromEntries(
  Object.entries(NEEDS).map(([name, need]) => [`sparql/sparql11/entailment#${name}`, need]),
);
