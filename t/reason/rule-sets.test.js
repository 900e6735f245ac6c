import assert from 'node:assert/strict';
import { blank, iri, literal } from '#lib/rdf/terms.js';
import { RDF, RDFS } from '#lib/rdf/vocabulary.js';
import { Random } from '../oracle/random.js';
import { assertAmong, assertInfers, inferFrom, rulesFrom } from './fixtures.js';
import { naiveAdditions } from './naive.js';

describe('the rule set rdfs', () => {
  const term = (name) => (name[0] === '?' ? name : iri((/^(type|Property)$/.test(name) ? RDF : RDFS) + name));
  const patterns = (text) => text.split(', ').map((pattern) => pattern.split(' ').map(term));
  // The entailment patterns of RDF 1.1 Semantics, with none of the shortcuts of the rule files.
  const PATTERNS = [
    '?s ?p ?o -> ?p type Property, ?s type Resource, ?o type Resource',
    '?p domain ?c, ?s ?p ?o -> ?s type ?c',
    '?p range ?c, ?s ?p ?o -> ?o type ?c',
    '?p subPropertyOf ?q, ?q subPropertyOf ?r -> ?p subPropertyOf ?r',
    '?p type Property -> ?p subPropertyOf ?p',
    '?p subPropertyOf ?q, ?s ?p ?o -> ?s ?q ?o',
    '?c type Class -> ?c subClassOf Resource, ?c subClassOf ?c',
    '?c subClassOf ?d, ?x type ?c -> ?x type ?d',
    '?c subClassOf ?d, ?d subClassOf ?e -> ?c subClassOf ?e',
    '?p type ContainerMembershipProperty -> ?p subPropertyOf member',
    '?d type Datatype -> ?d subClassOf Literal',
  ].map((rule) => ({ body: patterns(rule.split(' -> ')[0]), head: patterns(rule.split(' -> ')[1]) }));
  const linesOf = (triples) => [...new Set(triples.map((triple) => triple.join(' ')))].sort();
  const tripleOf = ({ subject, predicate, object }) => [subject, predicate, object];

  it('gives what the entailment patterns give, on random data', async () => {
    const axioms = (await inferFrom('rdfs', '')).quads.map(tripleOf);
    const own = [...'abc'].map((name) => iri(`urn:${name}`));
    const nodes = [...own, blank('n'), term('Resource')];
    const predicates = [...own, ...['type', 'domain', 'range', 'subClassOf', 'subPropertyOf'].map(term)];
    for (let seed = 0; seed < 4; seed++) {
      const random = new Random(seed);
      const data = random.several(8, 8, () => [
        random.pick(nodes),
        random.pick(predicates),
        random.pick([...nodes, literal('x')]),
      ]);
      const quads = data.map(([subject, predicate, object]) => ({ subject, predicate, object }));
      const closure = (await inferFrom('rdfs', quads, { additionsOnly: false })).quads.map(tripleOf);
      assert.deepEqual(
        linesOf(closure),
        linesOf([...data, ...axioms, ...naiveAdditions([PATTERNS], [...data, ...axioms])]),
      );
    }
  });

  it('has the axioms, those of the container properties in use among them', async () =>
    assertAmong(
      (await inferFrom('rdfs', ':bag a rdf:Bag ; rdf:_12 :a ; rdf:_012 :b ; rdfs:isDefinedBy :c .')).quads,
      ':bag a rdfs:Container ; rdfs:member :a ; rdfs:seeAlso :c . rdf:nil a rdf:List . xsd:string rdfs:subClassOf rdfs:Literal .',
      ':bag rdfs:member :b . rdf:_1 a rdf:Property .',
    ));

  it('reasons through a blank property', async () =>
    assertAmong((await inferFrom('rdfs', ':p rdfs:subPropertyOf [ rdfs:domain :C ] . :a :p 1 .')).quads, ':a a :C .'));

  it('calls nothing a resource as rdfs-noresource', () =>
    assertInfers(
      'rdfs-noresource',
      ':a a :C ; rdfs:label "a" . :C rdfs:subClassOf :D .',
      ':a a :D . :C a rdfs:Class ; rdfs:subClassOf :C . :D a rdfs:Class ; rdfs:subClassOf :D .',
      { purgeSchemas: ['rdf', 'rdfs', 'xsd'] },
    ));
});

describe('the rule set owl-rl', () => {
  const on = (name, rest) => `:${name} owl:onProperty :p ; ${rest} .`;
  // The rules, data, what follows, and what does not.
  const CONSEQUENCES = [
    [
      'eq-ref eq-sym eq-trans',
      ':a owl:sameAs :b . :b owl:sameAs :c . :d :p :e .',
      ':c owl:sameAs :a . :p owl:sameAs :p . :e owl:sameAs :e .',
    ],
    ['eq-rep-s eq-rep-p eq-rep-o', ':a :p :b . :a owl:sameAs :c . :p owl:sameAs :q . :b owl:sameAs :d .', ':c :q :d .'],
    [
      'prp-ap cls-thing cls-nothing1 dt-type1',
      '',
      'owl:deprecated a owl:AnnotationProperty . owl:Thing a owl:Class . owl:Nothing a owl:Class . xsd:int a rdfs:Datatype .',
    ],
    ['prp-dom prp-rng', ':p rdfs:domain :C ; rdfs:range :D . :a :p :b .', ':a a :C . :b a :D .', ':a a :D .'],
    ['prp-fp', ':p a owl:FunctionalProperty . :a :p :b, :c . :d :p 1, 1.0 .', ':b owl:sameAs :c .'],
    [
      'prp-ifp',
      ':p a owl:InverseFunctionalProperty . :a :p "k" . :b :p "k" . :c :p "l" .',
      ':a owl:sameAs :b .',
      ':a owl:sameAs :c .',
    ],
    [
      'prp-symp prp-trp',
      ':p a owl:SymmetricProperty . :q a owl:TransitiveProperty . :a :p :b ; :q :b . :b :q :c .',
      ':b :p :a . :a :q :c .',
      ':b :q :a .',
    ],
    [
      'prp-spo1 prp-eqp1 prp-eqp2',
      ':p rdfs:subPropertyOf :q . :q owl:equivalentProperty :r . :a :p :b . :c :r :d .',
      ':a :r :b . :c :q :d .',
      ':c :p :d .',
    ],
    [
      'prp-spo2',
      ':u owl:propertyChainAxiom (:p :q :p) . :a :p :b . :b :q :c . :c :p :d . :d :q :e .',
      ':a :u :d .',
      ':b :u :d . :a :u :c . :b :u :e .',
    ],
    ['prp-inv1 prp-inv2', ':p owl:inverseOf :q . :a :p :b . :c :q :d .', ':b :q :a . :d :p :c .'],
    [
      'prp-key',
      ':C owl:hasKey (:p :q) . :a a :C ; :p 1 ; :q :k . :b a :C ; :p "01"^^xsd:int ; :q :l . :k owl:sameAs :l . :c a :C ; :p 2 ; :q :k . :d :p 1 ; :q :k .',
      ':a owl:sameAs :b .',
      ':a owl:sameAs :c, :d . :a :p 1.0 .',
    ],
    [
      'cls-int1 cls-int2 scm-int',
      ':C owl:intersectionOf (:A :B :D) . :a a :A, :B, :D . :b a :B, :D . :c a :C .',
      ':a a :C . :c a :B . :C rdfs:subClassOf :D .',
      ':b a :C .',
    ],
    [
      'cls-int1',
      ':C owl:intersectionOf [ rdf:first :A ; rdf:rest _:t ] . :D owl:intersectionOf [ rdf:first :B ; rdf:rest _:t ] . _:t rdf:first :E ; rdf:rest () . :a a :A, :E .',
      ':a a :C .',
      ':a a :D .',
    ],
    [
      'cls-uni scm-uni cls-oo',
      ':C owl:unionOf (:A :B) . :a a :B . :D owl:oneOf (:b :c) .',
      ':a a :C . :A rdfs:subClassOf :C . :c a :D .',
      ':a a :A .',
    ],
    [
      'cls-svf1 cls-svf2',
      `${on('R', 'owl:someValuesFrom :C')} ${on('S', 'owl:someValuesFrom owl:Thing')} :a :p :b . :b a :C ; :p :c .`,
      ':a a :R . :b a :S .',
      ':b a :R .',
    ],
    ['dt-type2', `${on('R', 'owl:someValuesFrom xsd:byte')} :a :p 5 . :b :p 500 .`, ':a a :R .', ':b a :R .'],
    ['cls-avf', `${on('R', 'owl:allValuesFrom :C')} :a a :R ; :p :b . :c :p :d .`, ':b a :C .', ':d a :C .'],
    [
      'cls-hv1 cls-hv2',
      `${on('R', 'owl:hasValue :v')} ${on('S', 'owl:hasValue 1')} :a a :R . :b :p :v . :c :p 01 .`,
      ':a :p :v . :b a :R . :c a :S .',
      ':b a :S .',
    ],
    [
      'cls-maxc2',
      `${on('R', 'owl:maxCardinality "1"^^xsd:nonNegativeInteger')} ${on('S', 'owl:maxCardinality 2')} :a a :R ; :p :b, :c . :d a :S ; :p :e, :f .`,
      ':b owl:sameAs :c .',
      ':e owl:sameAs :f .',
    ],
    [
      'cls-maxqc3',
      `${on('R', 'owl:maxQualifiedCardinality 1 ; owl:onClass :C')} :a a :R ; :p :b, :c, :d . :b a :C . :c a :C .`,
      ':b owl:sameAs :c .',
      ':b owl:sameAs :d .',
    ],
    [
      'cls-maxqc4',
      `${on('R', 'owl:maxQualifiedCardinality 1 ; owl:onClass owl:Thing')} :a a :R ; :p :b, :c .`,
      ':b owl:sameAs :c .',
    ],
    [
      'cax-sco cax-eqc1 cax-eqc2 scm-sco scm-eqc1',
      ':A rdfs:subClassOf :B . :B owl:equivalentClass :C . :a a :A . :c a :C .',
      ':a a :C . :c a :B . :A rdfs:subClassOf :C . :C rdfs:subClassOf :B .',
      ':c a :A .',
    ],
    [
      'scm-cls scm-eqc2',
      ':A a owl:Class ; rdfs:subClassOf :B . :B rdfs:subClassOf :A .',
      ':A rdfs:subClassOf owl:Thing ; owl:equivalentClass :B . owl:Nothing rdfs:subClassOf :A .',
    ],
    [
      'scm-op scm-dp',
      ':p a owl:ObjectProperty . :q a owl:DatatypeProperty .',
      ':p rdfs:subPropertyOf :p . :q owl:equivalentProperty :q .',
    ],
    [
      'scm-spo scm-eqp1 scm-eqp2',
      ':p rdfs:subPropertyOf :q . :q owl:equivalentProperty :r .',
      ':p rdfs:subPropertyOf :r . :r owl:equivalentProperty :q .',
    ],
    [
      'scm-dom1 scm-dom2 scm-rng1 scm-rng2',
      ':p rdfs:subPropertyOf :q . :q rdfs:domain :A ; rdfs:range :C . :A rdfs:subClassOf :B . :C rdfs:subClassOf :D .',
      ':p rdfs:domain :B ; rdfs:range :D .',
      ':p rdfs:domain :D .',
    ],
    ...[
      ['scm-hv', 'hasValue', 'R', 'S'],
      ['scm-svf2', 'someValuesFrom', 'R', 'S'],
      ['scm-avf2', 'allValuesFrom', 'S', 'R'],
    ].map(([rule, kind, sub, sup]) => [
      rule,
      `${on('R', `owl:${kind} :v`)} :S owl:onProperty :q ; owl:${kind} :v . :p rdfs:subPropertyOf :q .`,
      `:${sub} rdfs:subClassOf :${sup} .`,
      `:${sup} rdfs:subClassOf :${sub} .`,
    ]),
    ...[
      ['scm-svf1', 'someValuesFrom'],
      ['scm-avf1', 'allValuesFrom'],
    ].map(([rule, kind]) => [
      rule,
      `${on('R', `owl:${kind} :A`)} ${on('S', `owl:${kind} :B`)} :A rdfs:subClassOf :B .`,
      ':R rdfs:subClassOf :S .',
      ':S rdfs:subClassOf :R .',
    ]),
  ];
  // The rule, consistent data, and what makes it inconsistent.
  const FAULTS = [
    ['eq-diff1', ':a owl:differentFrom :b .', ':b owl:sameAs :a .'],
    ['eq-diff2', '[] a owl:AllDifferent ; owl:members (:a :b :c) .', ':c owl:sameAs :a .'],
    ['eq-diff3', '[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) .', ':c owl:sameAs :b .'],
    ['prp-irp', ':p a owl:IrreflexiveProperty . :a :p :b .', ':b :p :b .'],
    ['prp-asyp', ':p a owl:AsymmetricProperty . :a :p :b .', ':b :p :a .'],
    ['prp-pdw', ':p owl:propertyDisjointWith :q . :a :p :b ; :q :c .', ':a :q :b .'],
    ['prp-adp', '[] a owl:AllDisjointProperties ; owl:members (:p :q :r) . :a :p :b ; :r :c .', ':a :r :b .'],
    [
      'prp-npa1',
      '[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetIndividual :b . :a :p :c .',
      ':a :p :b .',
    ],
    [
      'prp-npa2',
      '[] owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 . :a :p 2 .',
      ':a :p 1.0 .',
    ],
    ['cls-nothing2', ':C rdfs:subClassOf owl:Nothing .', ':a a :C .'],
    ['cls-com', ':C owl:complementOf :D . :a a :C . :b a :D .', ':a a :D .'],
    ['cls-maxc1', `${on('R', 'owl:maxCardinality 0')} :a a :R . :b :p 1 .`, ':a :p 1 .'],
    ['cls-maxqc1', `${on('R', 'owl:maxQualifiedCardinality 0 ; owl:onClass :C')} :a a :R ; :p :b .`, ':b a :C .'],
    ['cls-maxqc2', `${on('R', 'owl:maxQualifiedCardinality 0 ; owl:onClass owl:Thing')} :a a :R .`, ':a :p :b .'],
    ['cax-dw', ':C owl:disjointWith :D . :a a :C . :b a :D .', ':a a :D .'],
    ['cax-adc', '[] a owl:AllDisjointClasses ; owl:members (:A :B :C) . :a a :A . :b a :C .', ':a a :C .'],
    ['dt-diff', ':p a owl:FunctionalProperty . :a :p 1, 1.0 . :b :p "x" .', ':b :p "y" .'],
    ['dt-not-type', ':p rdfs:range xsd:nonNegativeInteger . :a :p 1, "2"^^xsd:byte .', ':a :p -1 .'],
  ];

  for (const [rules, data, present, absent] of CONSEQUENCES) {
    it(`concludes by ${rules}`, async () => {
      const { quads, inconsistencies } = await inferFrom('owl-rl', data);
      assertAmong(quads, present, absent);
      assert.deepEqual(inconsistencies, []);
      assert.deepEqual(
        quads.filter(({ subject, object }) => subject.startsWith('_r') || object.startsWith('_r')),
        [],
        'A helper shows.',
      );
    });
  }

  for (const [rule, data, fault] of FAULTS) {
    it(`reports by ${rule}`, async () => {
      assert.deepEqual((await inferFrom('owl-rl', data)).inconsistencies, []);
      const { inconsistencies } = await inferFrom('owl-rl', data + fault);
      assert.deepEqual([...new Set(inconsistencies.map((found) => found.rule))], [rule]);
    });
  }

  it('has a case above for each rule of the standard', async () => {
    const tested = [...CONSEQUENCES, ...FAULTS].flatMap(([rules]) => rules.split(' '));
    const names = (await rulesFrom('owl-rl'))
      .map(({ name }) => name)
      .filter((name) => /^(eq|prp|cls|cax|dt|scm)-/.test(name));
    assert.deepEqual(new Set(names), new Set(tested));
    // The standard has 78, with dt-eq, which here is the comparison of values inside other rules.
    assert.equal(new Set(names).size, 77);
  });

  it('reports a fault once, with its terms, and at most 100 for a rule', async () => {
    const { inconsistencies } = await inferFrom(
      'owl-rl',
      ':C owl:disjointWith :D . :D owl:disjointWith :C . :a a :C, :D .',
    );
    assert.deepEqual(
      inconsistencies.map(({ terms }) => terms.toSorted()),
      [[...'CDa'].map((name) => iri(`http://example.org/${name}`))],
    );
    assert.equal((await inferFrom('owl-rl', '[] a owl:Nothing . '.repeat(120))).inconsistencies.length, 100);
  });
});

describe('the rule set daml-micro', () => {
  it('knows the synonyms of RDFS, equivalence and the kinds of properties', async () => {
    const { quads } = await inferFrom(
      'daml-micro',
      `:A daml:subClassOf :B . :C daml:sameClassAs :B . :a daml:type :A . :p daml:domain :D ; daml:samePropertyAs :q .
       :q daml:inverseOf :r . :a :p :b . :t a daml:TransitiveProperty . :a :t :b . :b :t :c .
       :u a daml:UniqueProperty . :a :u :d, :e . :d :name "d" . :v a daml:UnambiguousProperty . :f :v 1 . :g :v 1 .
       :g daml:sameIndividualAs :h .`,
    );
    assertAmong(
      quads,
      ':a a :C, :D ; :t :c . :b :r :a . :e :name "d" . :f daml:equivalentTo :h .',
      ':b a :D . :c :t :a . :B rdfs:subClassOf :A .',
    );
  });
});
