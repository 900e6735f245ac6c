import assert from 'node:assert/strict';
import { TermFactory } from '#lib/formats/turtle/factory.js';
import { MAX_TERM_LENGTH, validIri, validLiteral } from '#lib/rdf/valid-terms.js';
import { assertSameDataset, lines, parse, serialize } from '../support/formats.js';

async function rewrite(format, text) {
  const prefixes = {};
  const quads = await parse(format, text, { onPrefix: (prefix, namespace) => (prefixes[prefix] = namespace) });
  return serialize(format, quads, { prefixes: { ...prefixes, unused: 'http://unused.example/' } });
}

describe('Turtle, TriG and N3', () => {
  it('writes as a person would', async () => {
    const text = `@prefix : <http://e.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

:earth a :Planet, :Home ;
    :mass 5.97e24 ;
    :moons 01 ;
    :seen "1972-12-07"^^xsd:date, "1."^^xsd:decimal ;
    :layers ( :core ( :mantle ) () [] ) ;
    :orbit [ :days 365.25 ; :round false ] ;
    :note [
        :text """Pale
\\"blue\\" dot"""@en ;
        :by _:shared
    ] .

[] :by _:shared ;
    :says <<( :earth a _:quoted )>> .

_:loop :next [ :next _:loop ] .
`;
    assert.equal(await rewrite('turtle', text), text);
  });

  it('labels a blank node that two graphs share', async () => {
    const text = '<a:s> <a:p> _:b .\n\n<a:g> {\n    _:b <a:p> [] .\n}\n';
    assert.equal(await rewrite('trig', text), text);
  });

  it('writes a long chain of blank nodes within the limit on nesting', async () => {
    const chain = Array.from({ length: 3000 }, (_, i) => `_:n${i} <a:p> _:n${i + 1} .`).join('\n');
    assert.equal(lines(await parse('turtle', await rewrite('turtle', chain))).length, 3000);
  });

  it("keeps the file's labels, apart from generated ones, and can scope them", async () => {
    const quads = await parse('trig', '_:g { _:1 <a:p> [], <<( _:1 <a:p> _:2 )>> }', { blankPrefix: 'x' });
    assert.deepEqual(lines(quads), ['_:x1 <a:p> <<( _:x1 <a:p> _:x2 )>> _:xg', '_:x1 <a:p> _:x-1 _:xg']);
  });

  it('resolves against each base in turn, and leaves absolute IRIs alone', async () => {
    const quads = await parse('turtle', '@base <../b/> . PREFIX p: <c#> <?q:r> p:d <a:/x/../y> .', {
      baseIRI: 'http://h/a/',
    });
    assert.deepEqual(lines(quads), ['<http://h/b/?q:r> <http://h/b/c#d> <a:/x/../y>']);
  });

  it('reads the RDF subset of N3', async () => {
    const quads = await parse('n3', '_:a is :p of [ = _:a ] .', { baseIRI: 'a:' });
    assertSameDataset(quads, await parse('turtle', '[ <a:#p> _:a ; <http://www.w3.org/2002/07/owl#sameAs> _:a ] .'));
  });

  it('reads what the grammar allows, where n3 by itself would not', async () => {
    const tight = 'GRAPH[]{_:a..b :p 1~:r{|:q true,:x\\~,"a|}~"@version,"c"^^:t|}}';
    const loose = 'GRAPH [] { _:a :p 1 ~ :r {| :q true, <a:x~>, "a|}~"@Version, "c"^^:t |} }';
    const expected = await parse('trig', `PREFIX : <a:> ${loose}`);
    assert.equal(expected.length, 6);
    for (const chunkSize of [1, 4096]) {
      assertSameDataset(await parse('trig', `PREFIX : <a:> ${tight}`, { chunkSize }), expected);
    }
  });

  for (const [format, text, message, code = 'RDF_SYNTAX'] of [
    ['turtle', '<a:s> <a:p> <o> .', /relative, and the input has no base/],
    ['turtle', '<a:s> <a:p> ex:o .', /"ex:" is not declared/],
    ['turtle', '<a:s> foaf:name 1 .', /Put "@prefix foaf: <http:\/\/xmlns.com\/foaf\/0.1\/> ."/],
    ['turtle', '<a:s> <a:p> <a:o o> .', /no space/],
    ['turtle', '<a:s> <a:p> "open .', /not closed/],
    ['turtle', '<a:s> <a:p> <a:o>', /middle of a statement/],
    ['turtle', '<a:s> <a:p> [ <a:p> <a:o> ; .', /still open/],
    ['turtle', '<a:g> { }', /TriG/],
    ['turtle', `<a:s> <a:p> ${'('.repeat(1001)}`, /1000 levels/, 'LIMIT_EXCEEDED'],
    ['n3', '{ } => { } .', /formula/],
    ['n3', '?x <a:p> <a:o> .', /variable/],
    ['n3', '"x" <a:p> <a:o> .', /subject must be/],
    ['nquads', '<a:s> <a:p> .', /Expected an object/],
  ]) {
    it(`refuses ${text.slice(0, 40)} in ${format}, with its line`, async () => {
      for (const chunkSize of [1, 4096]) {
        await assert.rejects(parse(format, `#\r\n\r${text}`, { chunkSize }), { code, file: 'data', line: 3, message });
      }
    });
  }

  for (const [before, fault, message] of [
    ['<a:s>', '\u00a0<a:p> 1 .', /U\+00A0/],
    ['', '\ufeff<a:s> <a:p> 1 .', /two files joined/],
    ['<a:s> <a:p> "😀", ', '“x” .', /straight quotes/],
    ['<a:s> <a:p> "😀" ', '<a:g> .', /Expected '.', ';' or ',' after "😀"/],
    ['<a:s> <a:p> """\n""", ', 'http://a.example/ .', /between < and >/],
    ['<a:s> <a:p> "x"@en', '_US .', /hyphens/],
    ['<a:s> <a:p> "x"^^', '"y" .', /takes no quotes/],
    ['<a:s> <a:p> ', '"\\ud83d\\ude00" .', /surrogate/],
    ['<a:s> <a:p> 1, ', '.', /but found '.'/],
    ['PREFIX e: <a:> ', '.', /take no dot/],
    ['@prefix ', 'e <a:> .', /ends with a colon/],
    ['@prefix e: ', 'http://a.example/ .', /between < and >/],
    [':s :p :o~:r{|:q 1|} ', ':x .', /Expected '.', ';' or ','/],
    [':s :p :o {| :q ', 'x|} .', /needs a prefix/],
    [':s :p <<( :a :b :c )>> ', ':x .', /after the triple term/],
    [`:s :p "${'x'.repeat(300)}" `, ':y .', /Expected '.', ';' or ',' after "x+…/],
    [':s :p <<( :a :b ', '(1) )>> .', /triple term cannot hold/],
    [':s :p <<( [ ', ':q 1 ] :b :c )>> .', /triple term cannot hold/],
    [':s :p <<( ', '<< :a :b :c >> :b :c )>> .', /triple term cannot hold/],
    ['  ', 'SELECT * {}', /SPARQL/],
  ]) {
    it(`explains ${JSON.stringify(fault)} at its column`, async () => {
      const above = before.split('\n');
      const place = { line: above.length + 2, column: [...above.at(-1)].length + 1 };
      for (const chunkSize of [1, 4096]) {
        const text = `@prefix : <a:> .\n:s :p :o .\r\n${before}${fault}\n`;
        await assert.rejects(parse('turtle', text, { chunkSize }), { code: 'RDF_SYNTAX', message, ...place });
      }
    });
  }

  it('refuses a term over the limit', () => {
    const long = 'x'.repeat(MAX_TERM_LENGTH + 1);
    for (const build of [validLiteral, validIri, (text) => new TermFactory().literal(text)]) {
      assert.throws(() => build(long), { code: 'LIMIT_EXCEEDED' });
    }
  });
});
