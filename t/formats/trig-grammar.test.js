// Derives random documents from the TriG grammar, each with the quads that it means, and compares the parser's.
import fc from 'fast-check';
import { blank, iri, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { RDF, XSD } from '#lib/rdf/vocabulary.js';
import { assertSameDataset, parse } from '../support/formats.js';

const rdf = (name) => iri(RDF + name);
const MAX_DEPTH = 3;

/** Each method adds tokens and quads, and returns the term that its production stands for. */
class Derivation {
  tokens = ['PREFIX', ':', '<a:>'];
  quads = [];
  #count = 0;
  #depth = 0;

  /** Once the numbers run out, every choice is the first, which is the simplest. */
  constructor(numbers) {
    this.numbers = [...numbers];
    this.repeat(1, () => this.block());
  }

  choose(...options) {
    const number = this.#depth < MAX_DEPTH ? (this.numbers.pop() ?? 0) : 0;
    return options[number % options.length]();
  }

  repeat(least, item, separator) {
    for (
      let i = 0,
        count =
          least +
          this.choose(
            () => 0,
            () => 0,
            () => 1,
          );
      i < count;
      i++
    ) {
      if (i > 0 && separator) this.say(separator);
      item();
    }
  }

  say(token, term) {
    this.tokens.push(token);
    return term;
  }

  within(opener, closer, content) {
    this.say(opener);
    this.#depth++;
    const term = content();
    this.#depth--;
    return this.say(closer, term);
  }

  emit(subject, predicate, object) {
    this.quads.push({ subject, predicate, object, graph: this.graph });
    return subject;
  }

  fresh = () => blank(` ${this.#count++}`);
  name = () =>
    this.choose(
      () => this.say(`<a:${++this.#count}>`, iri(`a:${this.#count}`)),
      () => this.say(':n', iri('a:n')),
    );
  resource = () =>
    this.choose(
      this.name,
      () => this.say('_:b', blank('b')),
      () => this.say('[]', this.fresh()),
    );
  verb = () => this.choose(this.name, () => this.say('a', rdf('type')));
  literal = () =>
    this.choose(
      () => this.say('"x"', literal('x')),
      () => this.say('1', literal('1', `${XSD}integer`)),
      () => this.say('true', literal('true', `${XSD}boolean`)),
      () => this.say('"x"^^:t', literal('x', 'a:t')),
      () => this.say('"x"@en', langString('x', 'en')),
      () => this.say('"x"@en--rtl', langString('x', 'en', 'rtl')),
    );
  object = () => this.choose(this.resource, this.literal, this.list, this.brackets, this.tripleTerm, this.reified);
  brackets = () => this.within('[', ']', () => this.properties(this.fresh()));
  tripleTerm = () =>
    this.within('<<(', ')>>', () =>
      tripleTerm(this.resource(), this.verb(), this.choose(this.resource, this.literal, this.tripleTerm)),
    );
  reifier = () => this.say('~') ?? this.choose(this.fresh, this.resource);

  reified = () =>
    this.within('<<', '>>', () => {
      const [subject, predicate] = [this.choose(this.resource, this.reified), this.verb()];
      const object = this.choose(this.resource, this.literal, this.tripleTerm, this.reified);
      return this.emit(this.choose(this.fresh, this.reifier), rdf('reifies'), tripleTerm(subject, predicate, object));
    });

  list = () =>
    this.within('(', ')', () => {
      const members = [];
      for (let i = 0; i < 2; i++) this.repeat(0, () => members.push(this.object()));
      return members.reduceRight(
        (rest, member) => this.emit(this.emit(this.fresh(), rdf('first'), member), rdf('rest'), rest),
        rdf('nil'),
      );
    });

  annotations(triple) {
    let reifier;
    const reify = (node) => this.emit(node, rdf('reifies'), triple);
    const block = () => {
      this.within('{|', '|}', () => this.properties(reifier ?? reify(this.fresh())));
      reifier = undefined;
    };
    for (let i = 0; i < 2; i++) this.repeat(0, () => this.choose(() => (reifier = reify(this.reifier())), block));
  }

  properties(subject) {
    const objects = (predicate) => {
      const object = this.object();
      this.emit(subject, predicate, object);
      this.annotations(tripleTerm(subject, predicate, object));
    };
    const pair = () => {
      const predicate = this.verb();
      this.repeat(1, () => objects(predicate), ',');
    };
    this.repeat(1, pair, ';');
    this.repeat(0, () => this.say(';'));
    return subject;
  }

  triples = () =>
    this.choose(
      () => this.properties(this.choose(this.resource, this.list, this.brackets, this.reified)),
      this.brackets,
      this.reified,
    );

  block() {
    const graph = (name) => {
      this.graph = name;
      this.say('{');
      this.repeat(1, this.triples, '.');
      this.repeat(0, () => this.say('.'));
      this.graph = this.say('}');
    };
    this.choose(
      () => this.say('.', this.triples()),
      () => graph(undefined),
      () => graph(this.resource()),
      () => graph(this.say('GRAPH') ?? this.resource()),
    );
  }
}

/** Leaves out every space that the grammar does not need, but for the one that n3 needs after a dot. */
function squeeze(tokens) {
  const needsSpace = (a, b) => /[\w:.]$/.test(a) && /^[\w:]/.test(b);
  return tokens.map((token, i) => (i > 0 && needsSpace(tokens[i - 1], token) ? ' ' : '') + token).join('');
}

describe('the TriG parser', () => {
  it('reads any derivation of the grammar as the quads that it means', () => {
    const derivations = fc.array(fc.nat(59), { maxLength: 50, size: 'max' }).map((numbers) => {
      const { tokens, quads } = new Derivation(numbers);
      return { texts: [tokens.join(' '), squeeze(tokens)], quads };
    });
    return fc.assert(
      fc.asyncProperty(derivations, fc.integer({ min: 1, max: 40 }), async ({ texts, quads }, chunkSize) => {
        for (const text of texts) assertSameDataset(await parse('trig', text, { chunkSize }), quads);
      }),
      { seed: Number(process.env.TREFOIL_SEED ?? 1), numRuns: Number(process.env.TREFOIL_RUNS ?? 300) },
    );
  });
});
