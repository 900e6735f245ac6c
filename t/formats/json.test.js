import assert from 'node:assert/strict';
import { ArefDecoder } from '#lib/formats/aref/decoder.js';
import { ArefEncoder } from '#lib/formats/aref/encoder.js';
import { requireFormat } from '#lib/formats/registry.js';
import { RDF, XSD } from '#lib/rdf/vocabulary.js';
import { assertSameDataset, collect, lines, parse } from '../support/formats.js';

describe('JSON-LD', () => {
  async function assertMeans(document, trig) {
    const quads = await parse('jsonld', JSON.stringify(document), { baseIRI: 'a:/', chunkSize: 5 });
    assertSameDataset(quads, await parse('trig', trig));
  }

  it('takes keys in any order, and ignores those without a meaning', () =>
    assertMeans(
      {
        name: 'x',
        unmapped: 1,
        '@future': 1,
        kind: 'C',
        '@id': 's',
        '@context': { kind: '@type', C: { '@id': 'a:C', '@context': { name: 'a:name' } } },
      },
      '<a:/s> a <a:C> ; <a:name> "x" .',
    ));

  it('lets keys after @graph name it', async () => {
    const graph = [{ '@id': 'a:s', p: { '@list': [1, true] } }];
    await assertMeans({ '@graph': graph, '@context': { p: 'a:p' } }, '<a:s> <a:p> (1 true) .');
    await assertMeans({ '@context': { p: 'a:p' }, '@graph': graph, '@id': 'a:g' }, '<a:g> { <a:s> <a:p> (1 true) }');
    await assertMeans(
      { '@context': { p: 'a:p' }, '@graph': graph, p: 'x' },
      '_:g <a:p> "x" . _:g { <a:s> <a:p> (1 true) }',
    );
  });

  it('changes no literal, and keeps generated blank nodes apart', () =>
    assertMeans(
      {
        '@id': '_:-1',
        'a:p': [{ '@value': '1.50', '@type': `${XSD}double` }, { '@value': 'x', '@direction': 'rtl' }, {}],
      },
      `_:a <a:p> "1.50"^^<${XSD}double>, "x", [] .`,
    ));

  it('reads numbers, JSON, containers and reverse properties', () =>
    assertMeans(
      {
        '@context': { j: { '@id': 'a:j', '@type': '@json' }, m: { '@id': 'a:m', '@container': '@id' } },
        '@id': 'a:s',
        'a:n': [5, 0.25, -1e25, { '@value': 5, '@type': `${XSD}double` }],
        j: { b: [null], a: '\u00a0' },
        m: { 'a:x': { 'a:p': { 'a:q': false } }, 'a:y': {} },
        '@reverse': { 'a:r': { '@id': 'a:t' } },
        '@included': { '@id': 'a:u', '@type': '_:c' },
      },
      `<a:s> <a:n> 5, 2.5E-1, -1.0E25, 5.0E0 ; <a:j> '{"a":"\u00a0","b":[null]}'^^<${RDF}JSON> ; <a:m> <a:x>, <a:y> .
       <a:x> <a:p> [ <a:q> false ] . <a:t> <a:r> <a:s> . <a:u> a [] .`,
    ));

  it('gives the first quads of a long @graph before reading its end', async () => {
    let chunks = 0;
    function* endless() {
      yield Buffer.from('{"@context": {}, "@graph": [');
      for (; ; chunks++) yield Buffer.from(`{"@id": "a:s", "a:p": "${'x'.repeat(100_000)}"},`);
    }
    for await (const quads of requireFormat('jsonld').parse(endless())) {
      assert.equal(quads[0].subject, '<a:s');
      break;
    }
    assert.ok(chunks < 200);
  });

  for (const [node, message, code = 'RDF_SYNTAX'] of [
    ['{"@id": "a:s s", "a:p": 1}', /a space/],
    ['{"@id": "s", "a:p": 1}', /relative/],
    ['{"a:p p": 1}', /a space/],
    ['{"a:p": {"@value": "x", "@language": "en_US"}}', /language/],
    ['{"a:p": "\\ud800"}', /surrogate/],
    ['{"a:p": 12345678901234567890}', /more digits/],
    ['{"a:q": [{"a:p": "\\": {", "a:\\u0070" : 2}]}', /"a:p" comes twice/],
    ['{"@context": {}, "a:p": {"a:q": 1, "a:q": 2}}', /"a:q" comes twice/],
    ['{"a:p": x}', /not valid JSON: Unexpected token 'x'/],
    ['{"a:p": 1,}', /not valid JSON/],
    ['{"@id": 1}', /not valid JSON-LD/],
    ['['.repeat(1001), /1000 levels/, 'LIMIT_EXCEEDED'],
  ]) {
    it(`refuses ${node.slice(0, 50)} with its line`, () =>
      assert.rejects(parse('jsonld', `[{"a:p": 1},\r\n{},\n${node},\n{}]`), { code, file: 'data', line: 3, message }));
  }

  it('lets a context define a term twice, and text look like keys', async () => {
    const document = '{"@context": {"p": "a:old", "p": "a:p"}, "@id": "a:s", "p": [":", "\\"p\\": 1, \\"p\\": 2"]}';
    for (const text of [document, `[${document}]`]) {
      assert.deepEqual(lines(await parse('jsonld', text)), ['<a:s> <a:p> ":"', '<a:s> <a:p> "\\"p\\": 1, \\"p\\": 2"']);
    }
  });

  it('reads nesting up to its limit', async () => {
    const nested = (depth) => `${'{"a:p":'.repeat(depth)}1${'}'.repeat(depth)}`;
    assert.equal((await parse('jsonld', nested(256))).length, 256);
    await assert.rejects(parse('jsonld', nested(257)), { code: 'LIMIT_EXCEEDED', message: /256 levels/ });
  });

  it('refuses a document that is cut short, empty or followed by more', async () => {
    for (const text of ['{"@graph": [{"a:p": 1}', '{"a:p": {"a:q": "x', '', '{} {}', '5']) {
      await assert.rejects(parse('jsonld', text), { code: 'RDF_SYNTAX', line: 1 });
    }
  });
});

describe('RDF/JSON', () => {
  for (const [object, message] of [
    [{ type: 'iri', value: 'a:o' }, /uri, bnode or literal/],
    [{ type: 'literal', value: 1 }, /must be a string/],
    [{ type: 'literal', value: 'x', language: 'en' }, /"language" is not one of/],
    [{ type: 'literal', value: 'x', lang: 'en', datatype: 'a:t' }, /not both/],
  ]) {
    it(`refuses ${JSON.stringify(object)}`, () =>
      assert.rejects(parse('rdfjson', `{\n"a:s": {"a:p": [${JSON.stringify(object)}]}}`), { line: 2, message }));
  }

  it('names each subject once, whether or not the quads come by subject', async () => {
    const [a1, a2, b] = await parse('turtle', '<a:a> <a:p> 1, 2 . <a:b> <a:p> 3 .');
    for (const [batches, bySubject] of [
      [[[a1], [b], [a2]], false],
      [[[a1], [a2, b]], true],
      [[[b, a1], [a2]], true],
    ]) {
      const text = (await collect(requireFormat('rdfjson').serialize(batches, { bySubject }))).join('');
      assert.equal(JSON.parse(text)['a:a']['a:p'].length, 2);
    }
  });
});

describe('aREF', () => {
  const decode = (document, options) => lines(new ArefDecoder({ complain: 'throw', ...options }).decode(document));

  for (const [text, term] of [
    ['', '""'],
    ['@@', '"@"'],
    ['a@b.example', '"a@b.example"'],
    ['chat@FR', '"chat"@fr'],
    ['chat@fr@', '"chat@fr"'],
    ['1^xsd_int', `"1"^^<${XSD}int>`],
    ['1^xsd:int', `"1"^^<${XSD}int>`],
    ['<b>', '"<b>"'],
    ['rdf_nil', `<${RDF}nil>`],
    [7, '"7"'],
  ]) {
    it(`decodes ${JSON.stringify(text)}`, () =>
      assert.deepEqual(decode({ _id: 'a:s', 'a:p': text }), [`<a:s> <a:p> ${term}`]));
  }

  it('takes prefixes from the option, and over those from the document', () => {
    const ns = { x: 'a:x', y: 'a:y' };
    assert.deepEqual(decode({ _ns: { y: 'b:' }, x_s: { y_p: 'x_o' } }, { ns }), ['<a:xs> <b:p> <a:xo>']);
    assert.throws(() => decode({ x_s: { foaf_name: '' } }, { ns }), /Unknown prefix: foaf/);
  });

  it('leaves out nulls, unless it is strict', () => {
    const document = { 'a:s': { 'a:p': [null, undefined, '', 'x'] } };
    assert.deepEqual(decode(document, { null: '' }), ['<a:s> <a:p> "x"']);
    assert.throws(() => decode(document, { strict: true }), /must not be null/);
  });

  it('warns, ignores or calls back, and goes on', async () => {
    const document = { 'a:s': { 'a:p': ['nope_x', 'x'] } };
    const seen = [];
    assert.deepEqual(decode(document, { complain: 'ignore', callback: (triple) => seen.push(triple) }), lines(seen));
    assert.equal(seen.length, 1);
    const { emitWarning } = process;
    process.emitWarning = (message) => seen.push(message);
    try {
      decode(document, { complain: undefined });
    } finally {
      process.emitWarning = emitWarning;
    }
    assert.match(seen[1], /Unknown prefix: nope/);
  });

  it('numbers blank nodes, and can keep them from one document to the next', () => {
    const decoder = new ArefDecoder({ bnodePrefix: 'n', bnodeCount: 4 });
    const document = { '_:x': { 'a:p': {} } };
    assert.deepEqual(lines(decoder.decode(document)), ['_:n5 <a:p> _:n6']);
    assert.deepEqual(lines(decoder.decode(document, { keepBnodeMap: true })), ['_:n5 <a:p> _:n7']);
    assert.equal(decoder.bnodeCount, 7);
    assert.deepEqual(lines(decoder.decode(document)), ['_:n5 <a:p> _:n6']);
  });

  it('follows circular structures once', () => {
    const friend = {};
    const me = { _id: 'a:me', 'a:knows': friend };
    friend['a:knows'] = [me, friend];
    assert.deepEqual(decode(me), ['<a:me> <a:knows> _:b1', '_:b1 <a:knows> <a:me>', '_:b1 <a:knows> _:b1']);
  });

  it('encodes with the prefixes that it needs', async () => {
    const triples = await parse('turtle', '<a:/s> <a:/p> 1, "b:c", <b:c>, "x"@en ; a <a:/C> .');
    assert.deepEqual(new ArefEncoder({ e: 'a:/', unused: 'u:' }).encode(triples), {
      _ns: { e: 'a:/', xsd: XSD },
      e_s: { a: 'e_C', e_p: ['1^xsd_integer', 'b:c@', 'b:c', 'x@en'] },
    });
  });
});
