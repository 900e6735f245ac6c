// Comunica as a client of the fragments and the resources. It is large, so it is installed apart, as .ci/run does:
// npm install --prefix .ci/comunica && npx mocha t/http/fragments/comunica.js
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { useSite } from '../../support/site.js';

const { QueryEngine } = createRequire(new URL('../../../.ci/comunica/', import.meta.url))('@comunica/query-sparql');

const PEOPLE = Array.from({ length: 250 }, (_, n) => `:p${n} :age ${n} ; :lives [ :in :${n % 2 ? 'oslo' : 'rome'} ] .`);
const DATA = `${PEOPLE.join('\n')} :oslo :name "Oslo"@no . :rome :name "Roma"@it .`;

describe('Comunica', () => {
  const engine = new QueryEngine();
  const triples = useSite(DATA, { fragments: { allow_dump_dataset: false }, void: {} });
  const quads = useSite(`${DATA} :notes { :oslo :name "Christiania" }`, { fragments: {} });

  async function select(source, query) {
    const rows = await engine.queryBindings(`PREFIX : <http://example.org/> ${query}`, { sources: [source] });
    return (await rows.toArray()).map((row) => row.get('x').value).sort();
  }

  it('answers a join through triple pattern fragments, across pages and blank nodes', async () => {
    const ages = await select(
      `${triples.url}/fragments`,
      'SELECT ?x { ?who :age ?x ; :lives [ :in [ :name "Oslo"@no ] ] }',
    );
    assert.deepEqual(ages, Array.from({ length: 125 }, (_, n) => String(2 * n + 1)).sort());
  });

  it('tells the graphs of quad pattern fragments apart, and the data from the controls', async () => {
    const source = `${quads.url}/fragments`;
    assert.deepEqual(await select(source, 'SELECT ?x { :oslo :name ?x }'), ['Oslo']);
    assert.deepEqual(await select(source, 'SELECT ?x { GRAPH ?g { ?s ?p ?x } }'), ['Christiania']);
    assert.deepEqual(await select(source, 'SELECT (COUNT(*) AS ?x) { ?s ?p ?o }'), ['752']);
  });

  it('dereferences a resource', async () => {
    assert.deepEqual(await select(`${triples.url}/p7`, 'SELECT ?x { :p7 :lives/:in ?x }'), ['http://example.org/oslo']);
  });
});
