import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { iri } from '#lib/rdf/terms.js';
import { loadRules } from '#lib/reason/rule-sets.js';
import { parseRules } from '#lib/reason/syntax/parse.js';
import { assertInfers } from './fixtures.js';

describe('the syntax of rules', () => {
  for (const rule of [
    '[name: (?x :p ?y) -> (?y :q ?x)]',
    '[name : (?x, :p, ?y), -> (?y, :q, ?x) ] .',
    '[name:(?x :p ?y)->(?y :q ?x)]',
    '(?x :p ?y) -> (?y :q ?x).',
    'name: (?y :q ?x) <- (?x :p ?y) .',
    '[(?y :q ?x)<-(?x :p ?y)]',
    '[(?x http://example.org/p ?y) -> (?y <http://example.org/q> ?x)]',
    '# one\r// two\r\n[(?x :p ?y) # three\n -> // four\n (?y :q ?x)]#',
    '@prefix e: <http://example.org/> PREFIX f: <http://example.org/q> [(?é e:p ?my-y) -> (?my-y f: ?é)]',
    '@prefix e: http://example.org/.\n[(?x e:p ?y) -> (?y e:q ?x)]',
    '[outer: (?x :p ?any) -> table(:q) [inner: (?y :q ?x) <- (?x :p ?y)]] -> tableAll().',
  ]) {
    it(`reads ${JSON.stringify(rule)}`, () => assertInfers(rule, ':a :p :b .', ':b :q :a .'));
  }

  it('reads literals as Turtle does, in either kind of quotes', () =>
    assertInfers(
      String.raw`-> (:a :p 'it\'s, (so) # \u00e9\n') (:a :p "x"@en-GB) (:a :p '07'^^xsd:int) (:a :p '1'^^<urn:t>)
        (:a :p -4) (:a :p 2.50) (:a :p .5) (:a :p 1e3) (:a :p true) (:a :p '\d') (:a :p _:n) (_:n :p _n) .`,
      '',
      String.raw`:a :p "it's, (so) # é\n", "x"@en-gb, "07"^^xsd:int, "1"^^<urn:t>, -4, 2.50, .5, 1e3, true, "\\d", _:n . _:n :p _:n .`,
    ));

  for (const [text, code, line, column, message] of [
    ['[r: (?a ex:p ?b) -> (?a rdf:type ?b)]', 'RULE_SYNTAX', 1, 9, /prefix “ex:” is not declared/],
    ['[(?a constructor:p ?b) -> (?a ?a ?b)]', 'RULE_SYNTAX', 1, 6, /not declared/],
    ['[(?a ?p ?b)\r\n  -> (?a ?p ?c)]', 'RULE_SYNTAX', 2, 13, /\?c has no value here/],
    ['[(?a ?p ?b) sum(?a ?c ?d) addOne(?b ?c) -> (?a ?p ?d)]', 'RULE_SYNTAX', 1, 20, /\?c has no value here/],
    ['[(?a ?p ?b) noValue(?a ?p ?c) -> (?a ?p ?c)]', 'RULE_SYNTAX', 1, 41, /\?c has no value here/],
    ['\n\n[(?a ?p) -> (?a ?p ?a)]', 'RULE_SYNTAX', 3, 2, /needs a subject, a predicate and an object/],
    ['[(?a ?p ?b ?c) -> (?a ?p ?a)]', 'RULE_SYNTAX', 1, 12, /“\)” after three terms, but found “\?c”/],
    ['[(?a ?p ?b) => (?a ?p ?a)]', 'RULE_SYNTAX', 1, 13, /“->” or “<-”, but found “=>”/],
    ['[(?a ?p ?b)]', 'RULE_SYNTAX', 1, 12, /“->” or “<-”, but found “]”/],
    ['[(?a ?p ?b) -> ]', 'RULE_SYNTAX', 1, 16, /concludes nothing/],
    ['[(?a ?p ?b) -> (?b ?p ?a)', 'RULE_SYNTAX', 1, 26, /“]” that ends the rule, but found the end/],
    ['(?a ?p ?b) -> (?b ?p ?a)', 'RULE_SYNTAX', 1, 25, /“.” that ends the rule/],
    ["[('😀' ?p 'b) -> (?p ?p ?p)]", 'RULE_SYNTAX', 1, 10, /no closing '/],
    ['[(<urn:a ?p ?b)\n]', 'RULE_SYNTAX', 1, 3, /no “>”/],
    ['[(<a> ?p ?b) -> (?b ?p ?b)]', 'RULE_SYNTAX', 1, 3, /is relative/],
    ['[(?a a ?b) -> (?b ?a ?b)]', 'RULE_SYNTAX', 1, 6, /found “a”/],
    ["-> (rdf:a rdf:b 'c'@e_n).", 'RULE_SYNTAX', 1, 20, /not a language tag/],
    ['@base <urn:x> .', 'RULE_SYNTAX', 1, 1, /@prefix, @include or a rule/],
    ['[(?a ?p ?b) sum(?a ?b) -> (?a ?p ?b)]', 'RULE_SYNTAX', 1, 13, /sum takes 3 arguments, not 2/],
    ["[(?a ?p ?b) regex(?b '(') -> (?a ?p ?b)]", 'RULE_SYNTAX', 1, 13, /regular expression "\(" cannot be read/],
    ["[(?a ?p ?b) regex(?b 'a)|(b') -> (?a ?p ?b)]", 'RULE_SYNTAX', 1, 13, /cannot be read/],
    ["[(?a ?p ?b) regex(?b 'a' ?c) -> (?a ?p ?b)]", 'RULE_SYNTAX', 1, 13, /fewer groups/],
    ['[(?a ?p ?b) -> remove(0)]', 'UNSUPPORTED', 1, 16, /remove is not supported. Rules only add/],
    ['[(?a ?p ?b) novalue(?a ?p) -> (?a ?p ?b)]', 'UNSUPPORTED', 1, 13, /novalue is not supported. Write noValue/],
    ['[(?a ?p ?b) toString(?a) -> (?a ?p ?b)]', 'UNSUPPORTED', 1, 13, /toString is not supported.$/],
    ['[(?a ?p ?b) -> makeTemp(?c)]', 'UNSUPPORTED', 1, 16, /makeTemp is supported only in the body/],
    ['[(?a ?p ?b) -> (?a ?p all(?p ?b))]', 'UNSUPPORTED', 1, 23, /functor all\(…\) is not supported/],
    ['[(?a * ?b) -> (?a ?a ?b)]', 'UNSUPPORTED', 1, 6, /wildcard/],
    ['[-> '.repeat(30), 'LIMIT_EXCEEDED', 1, 85, /nest deeper/],
    [`[${'(?a ?a ?a)\n'.repeat(201)} -> (?a ?a ?a)]`, 'LIMIT_EXCEEDED', 202, 2, /200 clauses/],
  ]) {
    it(`refuses ${JSON.stringify(text.slice(0, 60))}`, () => {
      assert.throws(() => parseRules(text, { file: 'my.rules' }), { code, file: 'my.rules', line, column, message });
    });
  }
});

describe('rule files', () => {
  let folder;
  before(() => mkdirSync(join((folder = mkdtempSync(join(tmpdir(), 'trefoil-rules-'))), 'more')));
  after(() => rmSync(folder, { recursive: true }));

  function write(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  const namesIn = async (source) => (await loadRules(source)).rules.map(({ name }) => name);

  it('follows includes from the including file, each once', async () => {
    write('more/b.rules', '@include <../a.rules>. @include <file:c.rules>.\n[b: -> (<x> rdf:type rdf:List)]');
    write('more/c.rules', '[c: -> (rdf:a rdf:b rdf:c)]');
    const path = write('a.rules', '@include <more/b.rules>.\n@include "more/c.rules".\n[a: -> (rdf:a rdf:b rdf:c)]');
    assert.deepEqual(await namesIn(pathToFileURL(path)), ['c', 'b', 'a']);
    assert.equal(
      (await loadRules(path)).rules[1].conclusions[0].subject,
      iri(pathToFileURL(join(folder, 'more/x')).href),
    );
  });

  it('names the included file in its errors, and the place of an include that fails', async () => {
    const file = write('broken.rules', '\n[(?a) -> ]');
    await assert.rejects(loadRules(write('d.rules', '@include <broken.rules>.')), {
      code: 'RULE_SYNTAX',
      file,
      line: 2,
    });
    await assert.rejects(loadRules({ text: '\n@include <gone.rules>.' }), { code: 'IO', line: 2, column: 10 });
    await assert.rejects(loadRules({ text: '@include <http://example.org/r>.' }), { code: 'UNSUPPORTED', line: 1 });
    await assert.rejects(loadRules({ text: '@include <file://example.org/r>.' }), { code: 'UNSUPPORTED', line: 1 });
    await assert.rejects(loadRules(write('empty.rules', '# nothing')), /empty.rules: There are no rules/);
  });

  it('reads UTF-16 and a byte-order mark', async () => {
    const text = '\ufeff[größe: -> (rdf:a rdf:b rdf:c)]\r\n';
    for (const encoding of ['utf8', 'utf16le']) {
      assert.deepEqual(await namesIn(write('saved.rules', Buffer.from(text, encoding))), ['größe']);
    }
  });

  it("maps each of Jena's names to a shipped set", async () => {
    const sets = {
      rdfs: ['RDFS', 'rdfs-b', 'rdfs-b-tuned', 'rdfs-fb', 'rdfs-fb-lp-expt', 'rdfs-fb-tgc'],
      'rdfs-noresource': ['rdfs-fb-tgc-noresource'],
      'owl-rl': ['owl-fb', 'owl-fb-micro', 'owl-fb-mini', 'OWL', 'OWLMicro', 'OWLMini'],
    };
    for (const [set, names] of Object.entries(sets)) {
      const expected = await namesIn(set);
      for (const name of names) assert.deepEqual(await namesIn({ text: `@include <${name}>.` }), expected);
    }
  });
});
