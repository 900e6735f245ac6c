import assert from 'node:assert/strict';
import { textOf } from '#lib/rdf/terms.js';
import { RDF } from '#lib/rdf/vocabulary.js';
import { assertSameDataset, lines, parse } from '../support/formats.js';

describe('RDF/XML', () => {
  const document = (properties, entities = '') =>
    `<!DOCTYPE r:RDF [${entities}]>\n<r:RDF xmlns:r="${RDF}" xmlns:e="a:"><r:Description r:about="a:s">\n${properties}</r:Description></r:RDF>`;
  const valueOf = async (...parts) => textOf((await parse('rdfxml', document(...parts), { chunkSize: 7 }))[0].object);

  it('joins text that CDATA and comments divide', async () => {
    assert.equal(await valueOf('<e:p> one<![CDATA[<two>]]><!-- x -->three&#13;\r\n</e:p>'), ' one<two>three\r\n');
  });

  it('writes an XML literal canonically', async () => {
    const literal = `<e:p r:parseType="Literal">a &lt; b<e:i z='"' a="&amp;"><e:j/></e:i><!--c--></e:p>`;
    assert.equal(await valueOf(literal), 'a &lt; b<e:i xmlns:e="a:" a="&amp;" z="&quot;"><e:j></e:j></e:i><!--c-->');
  });

  it('expands entities within entities', async () => {
    const entities = `<!-- <!ENTITY a "old"> --><!ENTITY b '&a;"&#38;#60;'><!ENTITY a "x&amp;">`;
    assert.equal(await valueOf('<e:p>&b;</e:p>', entities), 'x&"<');
  });

  it('takes attributes in any order, and a node as the root', async () => {
    const text = `<e:C xmlns:r="${RDF}" xmlns:e="a:" r:about="s" r:type="T" xml:base="a:/1/">
      <e:p e:q="x" r:resource="o" xml:lang="en" xml:base="../2/"/></e:C>`;
    const expected = '<a:/1/s> a <a:C>, <a:/1/T> ; <a:p> <a:/2/o> . <a:/2/o> <a:q> "x"@en .';
    assertSameDataset(await parse('rdfxml', text), await parse('turtle', expected));
  });

  const doubling = Array.from({ length: 30 }, (_, i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`).join('');
  for (const [what, text, message, code = 'RDF_SYNTAX'] of [
    ['a document cut short', document('<e:p>x</e:p>').slice(0, -8), /unclosed tag/],
    ['markup in a plain value', document('<e:p>a <e:b/></e:p>'), /parseType="Literal"/],
    ['a name without a namespace', document('<p>x</p>'), /no namespace/],
    ['a bad language', document('<e:p xml:lang="en_US">x</e:p>'), /not a language tag/],
    ['an undeclared entity', document('<e:p>&nbsp;</e:p>'), /&nbsp; is not declared/],
    ['an ampersand in a URL', document('<e:p r:resource="a:?b&c=1"/>\n<e:p>x</e:p>\n'), /&amp;, also in a URL: &c=1$/],
    ['an ampersand before an entity', document('<e:p>R&D</e:p>\n<e:p>&lt;</e:p>'), /&amp;, also in a URL: &D$/],
    ['an external entity', document('<e:p>&x;</e:p>', `<!ENTITY x SYSTEM "${import.meta.url}">`), /never read/],
    ['an entity that refers to itself', document('<e:p>&x;</e:p>', '<!ENTITY x "&x;">'), /itself/, 'LIMIT_EXCEEDED'],
    ['entities that double', document('<e:p>&e30;</e:p>', `<!ENTITY e0 "x">${doubling}`), /expand/, 'LIMIT_EXCEEDED'],
    [
      'a long entity used often',
      document(`<e:p>${'&x;'.repeat(500)}</e:p>`, `<!ENTITY x "${'x'.repeat(9000)}">`),
      /expand/,
      'LIMIT_EXCEEDED',
    ],
    ['deep nesting', document('<e:p r:parseType="Resource">'.repeat(1000)), /1000 levels/, 'LIMIT_EXCEEDED'],
  ]) {
    it(`refuses ${what}`, () => assert.rejects(parse('rdfxml', text), { code, file: 'data', line: 3, message }));
  }
});

describe('RDFa', () => {
  const page = (body) =>
    parse('rdfa', `<!doctype html>\n<html lang="en"><body prefix="e: a:">${body}`, { baseIRI: 'http://h/' });

  it('reads subjects, links, lists and text', async () => {
    const quads = await page(`<p about="#s" typeof="e:C"><a rel="e:link" href=" a b ">x</a>
      <b property="e:name">Caf&eacute;\r\n<i>noir</i></b><b property="e:list" inlist lang="">1</b></p>`);
    const expected = '<http://h/#s> a <a:C> ; <a:link> <http://h/a%20b> ; <a:name> "Café\\nnoir"@en ; <a:list> ("1") .';
    assertSameDataset(quads, await parse('turtle', expected));
  });

  it('keeps the escapes in an XML literal, however many parts it has', async () => {
    const markup = '&lt;<i title="&amp;">x</i>'.repeat(50);
    const [{ object }] = await page(`<p property="e:p" datatype="rdf:XMLLiteral">${markup}</p>`);
    assert.equal(textOf(object).replaceAll(' xmlns:e="a:"', ''), markup);
  });

  it('gets past a prefix attribute that declares nothing', async () => {
    const quads = await page(`<p prefix="${'x'.repeat(100)}" property="e:p">y</p>`);
    assert.deepEqual(lines(quads), ['<http://h/> <a:p> "y"@en']);
  });

  it('needs a base for what is said of the page itself', () =>
    assert.rejects(parse('rdfa', '<html>\n<p property="a:p">x</p>'), { code: 'RDF_SYNTAX', line: 2, message: /base/ }));

  it('limits nesting and copying', async () => {
    await assert.rejects(page('<div>'.repeat(1000)), { code: 'LIMIT_EXCEEDED', line: 2 });
    const copy = (i) => `<link property="rdfa:copy" href="#p${i}">`;
    const patterns = Array.from(
      { length: 30 },
      (_, i) => `<div resource="#p${i + 1}" typeof="rdfa:Pattern">${copy(i).repeat(2)}</div>`,
    );
    await assert.rejects(page(patterns.join('') + copy(30)), { code: 'LIMIT_EXCEEDED' });
  });
});
