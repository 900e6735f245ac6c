// Comunica's engine on a database, through the RDF/JS Store interface. It is large, so it is installed apart, as
// .ci/run does: npm install --prefix .ci/comunica && npx mocha t/engine/library/comunica.js
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { isomorphic } from 'rdf-isomorphic';
import { quad, quadsOf, rowsOf, show, term, useLibrary } from '../../support/library.js';
import { PREFIX } from '../../support/server.js';

const { QueryEngine } = createRequire(new URL('../../../.ci/comunica/', import.meta.url))(
  '@comunica/query-sparql-rdfjs',
);

const PEOPLE = Array.from({ length: 600 }, (_, n) => `:p${n} :age ${n} ; :lives [ :in :${n % 2 ? 'oslo' : 'rome'} ] .`);
const DATA = `${PEOPLE.join('\n')} :oslo :name "Oslo"@no . :rome :name "Roma"@it GRAPH :old { :oslo :name "Christiania" }`;

const QUERIES = [
  'SELECT ?age { ?who :age ?age ; :lives [ :in [ :name "Oslo"@no ] ] } ORDER BY ?age',
  'SELECT ?name (COUNT(*) AS ?n) { ?who :lives/:in/:name ?name } GROUP BY ?name ORDER BY STR(?name)',
  'SELECT ?g ?old { ?city :name [] OPTIONAL { GRAPH ?g { ?city :name ?old } } } ORDER BY ?city',
  'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }',
];

const UPDATES = [
  'INSERT DATA { :bergen :name "Bergen" GRAPH :old { :bergen :name "Bjørgvin" } }',
  'DELETE DATA { :oslo :name "Oslo"@no }',
  'DELETE { ?who :age ?n } INSERT { ?who :age ?next } WHERE { ?who :age ?n BIND (?n + 1 AS ?next) }',
  'DELETE { ?home :in :rome } INSERT { ?home :in :milan } WHERE { ?home :in :rome }',
  'COPY :old TO :older',
  'DROP GRAPH :old',
  'CLEAR DEFAULT',
];

describe('Comunica on a database', () => {
  const engine = new QueryEngine();
  const context = useLibrary(DATA);
  const twin = useLibrary(DATA);

  for (const query of QUERIES) {
    it(`answers as Trefoil does: ${query}`, async () => {
      const own = await context.db.select(`${PREFIX} ${query}`);
      const rows = await (await engine.queryBindings(`${PREFIX} ${query}`, { sources: [context.db] })).toArray();
      assert.ok(rows.length > 0);
      assert.deepEqual(
        rows.map((row) => own.variables.map((name) => show(row.get(name))).join(' ')),
        await rowsOf(own),
      );
    });
  }

  for (const update of UPDATES) {
    it(`updates as Trefoil does: ${update}`, async () => {
      const { inserted, deleted } = await twin.db.update(`${PREFIX} ${update}`);
      await engine.queryVoid(`${PREFIX} ${update}`, { sources: [context.db] });
      assert.ok(inserted + deleted > 0);
      assert.ok(isomorphic(await context.db.match().toArray(), await twin.db.match().toArray()));
    });
  }

  it('works inside a transaction', async () => {
    const { db } = context;
    await db.transaction(async (tx) => {
      await tx.add(quad('oslo near bergen'));
      await engine.queryVoid(`${PREFIX} INSERT { ?b :near ?a } WHERE { ?a :near ?b }`, { sources: [tx] });
      assert.equal(await db.countQuads(null, term('near')), 0);
    });
    assert.deepEqual(await quadsOf(db.match(null, term('near'))), ['bergen near oslo', 'oslo near bergen']);
  });
});
