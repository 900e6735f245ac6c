import assert from 'node:assert/strict';
import { textOf } from '#lib/rdf/terms.js';
import { assertInfers, inferFrom } from './fixtures.js';

const DATA = `:a :list (1 :b "c"), :notList ; :same (01 :b "c") ; :short (1) ; :n 1, 1.0, 2, "two", :b .
  :loop rdf:first 1 ; rdf:rest :loop .`;

describe('the built-ins of rules', () => {
  // A call, and whether it passes or what it gives ?r.
  for (const [call, expected] of [
    ["isLiteral('a') notLiteral(:a) isBNode(_:a) notBNode(:a)", true],
    ['isLiteral(:a)', false],
    ["equal(1, '1.0'^^xsd:double) equal(:a, :a) equal('NaN'^^xsd:double, 'NaN'^^xsd:double)", true],
    ["equal(1, '1')", false],
    ["notEqual('a'^^:t, 'b'^^:t) notEqual(:a, 'a') notEqual('a'@en, 'a')", true],
    ['notEqual(1, 01)', false],
    ["lessThan(2, 10) greaterThan(2.5, 2) le(1, 1.0) ge('2021-01-01'^^xsd:date, '2020-12-31'^^xsd:date)", true],
    ["lessThan(1, 'a')", false],
    ['(:a :short ?l) bound(?l) unbound(?z)', true],
    ['bound(?z)', false],
    ["sum('1'^^xsd:int, 2, ?r)", '3'],
    ['sum(0.1, 0.2, ?r)', '0.3'],
    ['sum(1, 2, 3.0)', true],
    ['sum(1, 2, 4)', false],
    ["sum(1, 'x', ?r)", false],
    ['addOne(9007199254740993, ?r)', '9007199254740994'],
    ['difference(1, 3, ?d) product(?d, 1.5, ?r)', '-3.0'],
    ['quotient(-7, 2, ?r)', '-3'],
    ['quotient(7.0, 2, ?r)', '3.5'],
    ['quotient(1, 0, ?r)', false],
    ['min(02, 10, ?r)', '02'],
    ['max(02, 10, ?r)', '10'],
    ['addOne(1, ?n) lessThan(?n, 2)', false],
    ["strConcat('a'@en, 1, :b, ?r)", '"a1http://example.org/b"'],
    ["uriConcat(:a, '/', 1, ?r)", '<http://example.org/a/1>'],
    [String.raw`regex('ab-12', '(\w+)\-(\\d+)', ?x, ?r)`, '"12"'],
    ["regex('ABC', '(?i)a.c') regex('b', 'a|b')", true],
    ["regex('abc', 'b')", false],
    [String.raw`regex('a\nb', '(?m)a')`, false],
    ["isDType(1, xsd:byte) isDType(1.0, xsd:integer) isDType('a', xsd:NCName) isDType('a'^^:t, :t)", true],
    ["isDType('en-GB', xsd:language) isDType('a'@en, rdf:PlainLiteral) isDType('a'@en, rdfs:Literal)", true],
    ["isDType('2020-01-01T00:00:00Z'^^xsd:dateTime, xsd:dateTimeStamp) isDType('a b'^^xsd:token, xsd:string)", true],
    ["notDType(300, xsd:byte) notDType(1.5, xsd:integer) notDType(1e0, xsd:decimal) notDType('1', xsd:integer)", true],
    ["notDType('x'^^xsd:integer, xsd:integer) notDType(:a, rdfs:Literal) notDType('a:b', xsd:NCName)", true],
    ["notDType('2020-01-01T00:00:00'^^xsd:dateTime, xsd:dateTimeStamp) notDType('a'@en, xsd:string)", true],
    ['noValue(:a :other) noValue(:a :n 3) noValue(?any :n :a) noValue(:a ?any :a) noValue(:new ?p ?o)', true],
    ['noValue(:a :n)', false],
    ['noValue(:a :n 2.0)', false],
    ['noValue(:a ?any :b)', false],
    ["noValue(?s ?p 'two')", false],
    ['countLiteralValues(:a, :n, ?r)', '3'],
    ['(:a :list ?l) listLength(?l, ?r)', '3'],
    ['listLength(rdf:nil, ?r)', '0'],
    ['listLength(:loop, ?r)', false],
    ['(:a :list ?l) listEntry(?l, 1, ?r)', ':b'],
    ['(:a :list ?l) listEntry(?l, 3, ?r)', false],
    ['(:a :list ?l) listContains(?l, 1.0) listNotContains(?l, 2)', true],
    ['(:a :list ?l) listContains(?l, 2)', false],
    ['(:a :list ?l) (:a :same ?m) (:a :short ?n) listEqual(?l, ?m) listNotEqual(?l, ?n)', true],
    ['(:a :list ?l) (:a :short ?n) listEqual(?n, ?l)', false],
  ]) {
    it(`${call} gives ${expected}`, () => {
      const result = typeof expected === 'string' ? '?r' : 'true';
      return assertInfers(
        `[${call} -> (:it :gives ${result})]`,
        DATA,
        expected === false ? '' : `:it :gives ${expected} .`,
      );
    });
  }

  it('counts values of every type, however they are spelt', () =>
    assertInfers(
      '[(?x :n ?any) countLiteralValues(?x, :n, ?r) -> (?x :count ?r)]',
      `:numbers :n 1, 2, 01, 1e0, "1"^^xsd:float, 2.0, "1", "x"^^xsd:integer, true, "1"^^xsd:boolean .
       :dates :n "2020-01-01Z"^^xsd:date, "2020-01-01"^^xsd:date, "2020-01-01+00:00"^^xsd:date, "2020"^^xsd:gYear .
       :spans :n "P1Y"^^xsd:duration, "P30D"^^xsd:duration, "P1M"^^xsd:duration, "P12M"^^xsd:yearMonthDuration .`,
      ':numbers :count 5 . :dates :count 3 . :spans :count 3 .',
    ));

  it('counts thousands of values once, and not for each of them', () =>
    assertInfers(
      '[(?x :n ?v) countLiteralValues(?x, :n, ?r) equal(?v, ?r) -> (?x :last ?v)]',
      `:a :n ${Array.from({ length: 5000 }, (_, i) => `${i + 1}, ${i + 1}e0`).join(', ')} .`,
      ':a :last 5000, 5000e0 .',
    ));

  it('gives all rules one time for now', async () => {
    const { quads } = await inferFrom('[now(?t) -> (:a :at ?t)] [(:a :at ?any) now(?t) -> (:a :at ?t)]', '');
    assert.equal(quads.length, 1);
    assert.ok(Math.abs(Date.parse(textOf(quads[0].object)) - Date.now()) < 60_000);
  });

  it('makes temporary nodes once for each match, even one that is met twice', () =>
    assertInfers(
      `[(?x :start ?y) -> (?x :p ?y) (?y :q ?x)]
       [(?x :p ?y) (?y :q ?x) makeTemp(?t, ?u) -> (?x :has ?t) (?t :has ?u)]`,
      ':a :start :b, :c . :d :p :e . :e :q :d .',
      ':a :p :b, :c . :b :q :a . :c :q :a . :a :has [ :has [] ], [ :has [] ] . :d :has [ :has [] ] .',
    ));

  it('makes one node for an outer match, whatever its inner rule matches', () =>
    assertInfers(
      '[(?x :is :C) makeTemp(?t) -> [(?t :has ?y) <- (?x :p ?y)]]',
      ':a :is :C ; :p 1, 2 .',
      '[] :has 1, 2 .',
    ));

  it('makes the same Skolem node for the same arguments, in any rule', () =>
    assertInfers(
      '[(?x :p ?y) makeSkolem(?s, ?x) -> (?s :p2 ?y)] [(?x :q ?y) makeSkolem(?s, ?x) -> (?s :q2 ?y)]',
      ':a :p 1, 2 ; :q 3 . :b :q 4 .',
      '[] :p2 1, 2 ; :q2 3 . [] :q2 4 .',
    ));

  it('maps over a list, even one that rules complete', () =>
    assertInfers(
      `[(?x :list ?l) -> listMapAsObject(?x, :has, ?l) listMapAsSubject(?l, :in, ?x)]
       [(?x :ends ?l) noValue(?l :open) -> (?l rdf:rest rdf:nil)] [(?x :has ?y) -> (?x :ends :m)]`,
      ':a :list (:b) . :c :list :m . :m rdf:first :d .',
      ':a :has :b ; :ends :m . :b :in :a . :m rdf:rest rdf:nil . :c :has :d ; :ends :m . :d :in :c .',
    ));

  it('hides the inferred triples of a term', () =>
    assertInfers(
      '-> hide(:t). [(?x :p ?y) -> (?x :t ?y) (:t :q ?y)] [(?x :t ?y) -> (?y :r ?x)]',
      ':a :p :b .',
      ':b :r :a .',
    ));

  it('prints each line once', async () => {
    const { printed } = await inferFrom("[(?x :p ?y) print('saw', ?x) -> print(?y)]", ':a :p "x" ; :p 1 .');
    assert.deepEqual(printed.sort(), [
      '"1"^^<http://www.w3.org/2001/XMLSchema#integer>',
      '"x"',
      'saw <http://example.org/a>',
    ]);
  });

  it('stops at an IRI that cannot be one, and names the rule', () =>
    assert.rejects(inferFrom('[mint: (?x :name ?n) uriConcat(:, ?n, ?u) -> (?x :is ?u)]', ':a :name "A B" .'), {
      code: 'INVALID_ARGUMENT',
      line: 2,
      message: /The rule mint was stopped. The IRI <http:\/\/example.org\/A B> contains a space/,
    }));
});
