import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseQuery, parseUpdate } from '#lib/sparql/parse.js';
import { sse } from './sse.js';

const query = (text) => parseQuery(`PREFIX : <x:> ${text}`);
const update = (text) => parseUpdate(`PREFIX : <x:> ${text}`).operations;

describe('translation to algebra', () => {
  const groups = [
    ['', '{}'],
    ['{} { {} ?a :p ?b }', '{?a :p ?b}'],
    ['?a :p ?b FILTER(?x) ?b :q ?c FILTER(?y)', '(filter {?a :p ?b . ?b :q ?c} (&& ?x ?y))'],
    ['?a :p ?b OPTIONAL { ?b :q ?c FILTER(?a) }', '(leftJoin {?a :p ?b} {?b :q ?c} ?a)'],
    ['?a :p ?b OPTIONAL { { ?b :q ?c FILTER(?a) } }', '(leftJoin {?a :p ?b} (filter {?b :q ?c} ?a))'],
    ['?a :p ?b MINUS { ?b :q ?c } ?c :r ?d', '(join [(minus {?a :p ?b} {?b :q ?c}) {?c :r ?d}])'],
    ['{ ?a :p ?b MINUS { ?c :q ?d } } BIND(1 AS ?c)', '(extend (minus {?a :p ?b} {?c :q ?d}) ?c 1)'],
    ['{ FILTER(?a) } UNION { OPTIONAL { ?a :p 1 } } UNION {}', '(union [(filter {} ?a) (leftJoin {} {?a :p 1}) {}])'],
    ['VALUES (?a ?b) {} VALUES () { () }', '(join [(values [?a ?b] []) (values [] [[]])])'],
    ['VALUES $a { UNDEF +1 }', '(values [?a] [[UNDEF] [+1]])'],
    ['_:n :p [] FILTER(?x) _:n :q 1', '(filter {?._n :p ?._.0 . ?._n :q 1} ?x)'],
    ['?a :p/^:q/:r+ ?b', '(join [{?a :p ?.step1 . ?.step2 :q ?.step1} (path ?.step2 (oneOrMore (link :r)) ?b)])'],
    ['?a !(:p|^:q) ?b', '(path ?a (alternative [(negated [:p]) (inverse (negated [:q]))]) ?b)'],
    ['?a !() ?b', '(path ?a (negated []) ?b)'],
    ['FILTER NOT EXISTS { FILTER(?a) }', '(filter {} (! (exists (filter {} ?a))))'],
    ['FILTER(?a || ?b && ?c && -?d || ?e -1 * 2)', '(filter {} (|| ?a (&& ?b ?c (u- ?d)) (+ ?e (* -1 2))))'],
    ['FILTER(isURI(:f(1)) NOT IN (1, ?b))', '(filter {} (notin (isiri (x:f 1)) 1 ?b))'],
    [
      'BIND(BNODE("n") AS ?a) BIND(BNODE("n") AS ?b)',
      '(extend (extend (extend {} ?.solution1 (bnode)) ?a (bnode "n" ?.solution1)) ?b (bnode "n" ?.solution1))',
    ],
  ];
  for (const [text, expected] of groups) {
    it(`{ ${text} }`, () => assert.equal(sse(query(`ASK { ${text} }`).pattern), expected));
  }

  it('orders the solution modifiers', () => {
    assert.equal(
      sse(query('SELECT DISTINCT (?a AS ?b) {} ORDER BY DESC(?b) OFFSET 2 LIMIT 3 VALUES ?a { 1 }').pattern),
      '(slice (distinct (project (orderBy (extend (values [?a] [[1]]) ?b ?a) [(?b true)]) [?b])) 2 3)',
    );
  });

  it('samples what HAVING and ORDER BY leave ungrouped, but not a column', () => {
    assert.equal(
      sse(query('SELECT (COUNT(*) AS ?n) { ?a :p ?b } GROUP BY ?a HAVING(?b) ORDER BY ?n ?b COUNT(*)').pattern),
      '(project (orderBy (extend (filter (group {?a :p ?b} [?a] [(?.sample1 sample false ?b) (?.count2 count false)])' +
        ' ?.sample1) ?n ?.count2) [(?n false) (?.sample1 false) (?.count2 false)]) [?n])',
    );
  });

  it('expands * to the variables in scope, in order of first appearance', () => {
    const text =
      'SELECT * { ?z :p [ :q ?y ], ?x MINUS { ?m :p 1 } FILTER(?f) { SELECT ?s { ?s :p ?h } } } VALUES ?v {}';
    assert.deepEqual(query(text).variables, ['?z', '?y', '?x', '?s', '?v']);
  });

  it('takes a template whose subject has all its properties inside its brackets', () => {
    assert.equal(sse(query('CONSTRUCT { [ :p ?a ] . } {}').template), `[(${sse('_.0')} :p ?a)]`);
  });

  it('applies WITH to the templates', () => {
    const [operation] = update('WITH :g DELETE { ?a :p 1 } INSERT { GRAPH ?h { ?a :p 2 } } USING NAMED :u WHERE {}');
    assert.equal(sse(operation), '(modify [(?a :p 1 :g)] [(?a :p 2 ?h)] {} :g ([] [:u]))');
  });

  it('reads all of the triple syntax in a DATA block, and declarations between operations', () => {
    const operations = update(
      'INSERT DATA { :a :p 1, 2 ;; :q [ :r (3) ] ; GRAPH :g { :a :p () . } . :b :p "x" } ; PREFIX : <x:y> DROP GRAPH :g',
    );
    assert.deepEqual(
      operations[0].quads.map((quad) =>
        Object.values(quad)
          .join(' ')
          .replace(/\S*[#\0]|<x:/g, ''),
      ),
      ['a p 1', 'a p 2', '_.1 first 3', '_.1 rest nil', '_.0 r _.1', 'a q _.0', 'a p nil g', 'b p "x'],
    );
    assert.equal(sse(operations[1]), '(drop false :yg)');
  });
});

describe('terms', () => {
  const XSD = 'http://www.w3.org/2001/XMLSchema#';
  const terms = [
    ['+5', `^${XSD}integer\0+5`],
    ['1E6', `^${XSD}double\x001E6`],
    ['-.50', `^${XSD}decimal\0-.50`],
    ['TRUE', `^${XSD}boolean\0true`],
    [':a\\-b%20c.d', '<x:a-b%20c.d'],
    [':\\u0070', '<x:p'],
    [':\u{1d49c}', '<x:\u{1d49c}'],
    ['<../x>', '<http://h/x'],
    ['<//other>', '<http://other'],
    ['<http://h/a/../\\u0078>', '<http://h/a/../x'],
    ['"\\\\u0041\\u0022\\U0001F46A#"', '"\\u0041"\u{1f46a}#'],
    ['"""a""\nb"""', '"a""\nb'],
    ["'a' @EN-gb", '@en-gb\0a'],
    [`"a" ^^ <${XSD}string>`, '"a'],
  ];
  for (const [text, term] of terms) {
    it(`reads ${JSON.stringify(text)}`, () => {
      const prologue = '\ufeffBASE <http://h/a/b> PREFIX : <x:>\r\n';
      assert.equal(parseQuery(`${prologue}ASK { :s :p ${text}. }`).pattern.triples[0].object, term);
      assert.equal(parseUpdate(`${prologue}INSERT DATA { :s :p ${text}. }`).operations[0].quads[0].object, term);
    });
  }

  it('needs no spaces where the grammar needs none', () => {
    assert.equal(sse(query('SELECTDISTINCT*{}LIMIT10').pattern), '(slice (distinct (project {} [])) 0 10)');
  });
});

describe('the caches', () => {
  it('give each request of a shape its own constants', () => {
    const of = (n) =>
      query(`SELECT (GROUP_CONCAT(:f${n}(?a); SEPARATOR="${n}") AS ?c) FROM :g${n} { VALUES ?a { ${n} } } LIMIT ${n}`);
    const [first, second] = [of(1), of('2')];
    assert.match(sse(first), /\[\[1\]\].*\(x:f1 \?a\) 1\).* 0 1\).*:g1/);
    assert.equal(sse(second), sse(first).replace(/(?<!concat)1/g, '2'));
  });

  it('give the same object for the same text and base only', () => {
    const parse = (baseIRI) => parseQuery('PREFIX p: <p> ASK { p: <q> ?o FILTER(IRI(?o)) }', { baseIRI });
    assert.equal(parse('http://a/'), parse('http://a/'));
    assert.equal(sse(parse('http://b/').pattern), '(filter {<http://b/p> <http://b/q> ?o} (iri ?o "http://b/"))');
  });

  it('give what the scanner gives, wherever the text that changed stands', () => {
    const frames = [
      'PREFIX p: § ASK { p: § § }',
      'SELECT * { ?s ?p § , § FILTER(?s <§ || ?s > § ) } LIMIT §',
      'ASK { ?s ?p §^^§ , §@en } # §',
      `ASK { ?s ?p ' § ', ""§"", §.?s ?p ?o }`,
      'SELECT (GROUP_CONCAT(§(?s); SEPARATOR= §) AS ?c) { VALUES ?s { § } }',
    ];
    const constant = fc.constantFrom('<x:a>', "<x:b'#>", '<c>', '1', '23', '"a"', `"'"`, '"#>"', '""', '"\ud800"');
    const outcome = (text) => {
      try {
        return parseQuery(text);
      } catch (error) {
        return error.code;
      }
    };
    const edits = fc.array(fc.tuple(fc.nat(4), constant), { minLength: 1, maxLength: 3 });
    const starts = [
      ['<x:p>', '<x:q>', '1'],
      ['1', '"a"', '<x:a>', '1', '1'],
      ['"a"', '<x:t>', '"b"', '1'],
      ['1', '"a"', '1'],
      ['<x:f>', '"a"', '1'],
    ];
    const property = fc.property(fc.nat(frames.length - 1), edits, (frame, changes) => {
      const constants = [...starts[frame]];
      const written = () => frames[frame].split('§').reduce((text, rest, i) => text + constants[i - 1] + rest);
      assert.equal(outcome(written()).type, 'query');
      for (const [position, changed] of changes) {
        constants[position] = changed;
        // A text that starts with a byte-order mark is never a precedent.
        assert.deepEqual(outcome(written()), outcome(`\ufeff${written()}`));
      }
    });
    fc.assert(property, { numRuns: 1000, seed: 1 });
  });

  it('forget old texts', () => {
    const first = query('ASK { :a :b :c }');
    for (let i = 0; i < 3000; i++) query(`ASK { :a :b ${i} }`);
    assert.notEqual(query('ASK { :a :b :c }'), first);
  });
});
