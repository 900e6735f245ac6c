import assert from 'node:assert/strict';
import { generate } from '#lib/load/synth/generate.js';
import { learnModel } from '#lib/load/synth/model.js';
import { datatypeOf, languageOf, textOf } from '#lib/rdf/terms.js';
import { RDF, XSD } from '#lib/rdf/vocabulary.js';
import { trefoil } from '../support/command.js';
import { lines, parse } from '../support/formats.js';

const EXAMPLE = String.raw`
  @prefix : <a:> . @prefix xsd: <${XSD}> .
  :Cat <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Pet ; :note [ :text "once" ] .
  :tom a :Cat ; :weight 3.5 ; :born "2010-05-01"^^xsd:date ; :state "asleep" ; :owner :ann ; :home :page1 .
  :kit a :Cat ; :weight 4.25 ; :born "2020-05-01"^^xsd:date ; :state "asleep" ; :owner :ann ; :from :peru .
  :max a :Cat ; :weight 5.0 ; :state "asleep" ; :from :peru .
  :zoe a :Cat ; :state "awake" ; :toys ( :ann 1e3 ) .
  :ann a :Person ; :weight 60 ; :phone "+47 1234" ; :motto "say \"så\"\nand go on"@nb ; :code "x"^^:own .
  :bob a :Person ; :weight 90 ; :phone "+47 9876" .
  :g { :bob :knows :ann }`;
const VOCABULARY = 3;
const SCALE = 400;

describe('synthetic data', () => {
  let example, model, quads;
  const textFrom = (seed) => Buffer.concat([...generate(model, SCALE, seed)]).toString();
  const objects = (name, subjects = /./) =>
    quads
      .filter(({ subject, predicate }) => predicate === `<${name}` && subjects.test(subject))
      .map(({ object }) => object);

  before(async () => {
    example = await parse('trig', EXAMPLE);
    model = await learnModel([example, example]);
    quads = await parse('nquads', textFrom(1));
  });

  it('has the vocabulary once and the rest as often as asked, without repeats', () => {
    assert.equal(lines(quads).length, VOCABULARY + SCALE * (example.length - VOCABULARY));
    assert.equal(quads.length, lines(quads).length);
    assert.equal(objects(`${RDF}type`).filter((type) => type === '<a:Cat').length, 4 * SCALE);
    assert.deepEqual(objects('a:text'), ['"once']);
    assert.equal(quads.filter(({ graph }) => graph === '<a:g').length, SCALE);
  });

  it('depends on the seed alone', () => {
    assert.ok(textFrom(1) === textFrom(1) && textFrom(1) !== textFrom(2));
  });

  it('draws new numbers and dates within the range of each class', () => {
    for (const [values, pattern, least, most] of [
      [objects('a:weight', /tom|kit|max/).map(textOf), /^\d\.\d\d$/, '3.50', '5.00'],
      [objects('a:weight', /ann|bob/).map(textOf), /^\d\d$/, '60', '90'],
      [objects('a:born').map(textOf), /^\d{4}-\d\d-\d\d$/, '2010-05-01', '2020-05-01'],
    ]) {
      assert.ok(values.every((value) => pattern.test(value) && value >= least && value <= most));
      assert.ok(new Set(values).size > 25);
    }
    assert.deepEqual(new Set(objects('a:born').map(datatypeOf)), new Set([`${XSD}date`]));
  });

  it('keeps the shares of categories, the patterns of texts, and values that it does not understand', () => {
    const awake = objects('a:state').filter((state) => state === '"awake').length / (4 * SCALE);
    assert.ok(new Set(objects('a:state')).size === 2 && awake > 0.2 && awake < 0.3);
    assert.ok(objects('a:phone').every((phone) => /^"\+\d\d \d{4}$/.test(phone)));
    assert.ok(new Set(objects('a:phone')).size > SCALE);
    const motto = /^(?:(?:say|så|and|go|on)(?: "|"\n| |$)){5}$/;
    assert.ok(objects('a:motto').every((term) => languageOf(term) === 'nb' && motto.test(textOf(term))));
    assert.deepEqual(new Set(objects('a:code').map(textOf)), new Set(['x']));
  });

  it('links to resources that exist, across copies, and keeps lists whole', () => {
    const subjects = new Set(quads.map(({ subject }) => subject));
    assert.ok(objects('a:owner').every((owner) => subjects.has(owner) && owner.startsWith('<a:ann-')));
    assert.ok(new Set(objects('a:owner', /tom/)).size < SCALE);
    const cells = [...objects('a:toys'), ...objects(`${RDF}rest`)].filter((term) => term !== `<${RDF}nil`);
    assert.ok(cells.every((cell) => subjects.has(cell)));
    assert.equal(new Set(cells).size, 2 * SCALE);
    assert.deepEqual([new Set(objects('a:from')).size, new Set(objects('a:home')).size], [1, SCALE]);
  });

  it('comes from trefoil synth, which refuses examples with nothing to scale', async () => {
    const made = await trefoil(['synth', '-', '--scale', String(SCALE), '--seed', '2'], { input: EXAMPLE });
    assert.deepEqual([made.status, made.stderr], [0, '']);
    assert.equal((await parse('nquads', made.stdout)).length, quads.length);
    const refused = await trefoil(['synth', '-', '--scale', '2'], { input: '# nothing\n' });
    assert.deepEqual([refused.status, refused.stdout], [1, '']);
    assert.match(refused.stderr, /nothing to scale/);
  });
});
