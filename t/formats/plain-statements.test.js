import assert from 'node:assert/strict';
import fc from 'fast-check';
import { TermFactory } from '#lib/formats/turtle/factory.js';
import { GeneralParser } from '#lib/formats/turtle/general-parser.js';
import { PlainStatements } from '#lib/formats/turtle/plain-statements.js';
import { RDF } from '#lib/rdf/vocabulary.js';
import { lines, parse } from '../support/formats.js';

const OPTIONS = { file: 'data', baseIRI: 'a:/' };
const PROLOGUE = `@prefix : <a:> .\nPREFIX a: <b:>\nPREFIX rdf: <${RDF}>\n`;

const mostly = (usual, rare) =>
  fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...usual) }, fc.constantFrom(...rare));
const name = mostly(
  ['<a:b>', ':', ':x', 'a:1-', 'a:a'],
  ['<b>', ':x.y', ':é', 'a:b:c', 'no:x', ':-', '_:', '_:b', '<a: >'],
);
const object = fc.oneof(
  name,
  mostly(
    ['_:b', '""', '"#\\"\\\\n\\t"', '"é"@en-GB', '"x"^^:t', '-01', '1.5', '1e3', 'true', '[ :p 1 ; ]', '[a [a :c]]'],
    [
      '"""\n:s :p :o .\n"""',
      '"\\u00e9"',
      '"x" @en',
      '"x"@en--ltr',
      '"x"@abcdefghi',
      '"x"^^rdf:langString',
      '"x"^^_:b',
      '.5',
      '1.e3',
      'trueish',
      '()',
      '[]',
      '"',
      ':o ~ :r',
    ],
  ),
);
const gap = mostly([' ', ' ', '\n  '], ['', '\t', '\r', '\r\n', ' # :s :p :o .\n']);
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
const pair = joined(
  fc.oneof(name, fc.constant('a')),
  gap,
  object,
  fc.oneof(fc.constant(''), joined(fc.constant(','), gap, object)),
);
const more = fc.oneof(fc.constant(''), joined(mostly([';', ' ; '], [';;', '']), pair));
const statement = joined(name, gap, pair, more, mostly([' .\n', '.\r\n', ' ; . #\n'], [' . ', '.', '\n', ' .\r']));
const other = fc.constantFrom('@prefix : <c:> .\n', '@prefix : <d:>\n', 'BASE <e:/>\n', ':g {\n', '{\n', '}\n', '\n');
const document = fc
  .array(fc.oneof({ weight: 5, arbitrary: statement }, other), { maxLength: 5 })
  .map((parts) => PROLOGUE + parts.join(''));

function generalOnly(text) {
  const quads = [];
  const parser = new GeneralParser('trig', new TermFactory(), quads, OPTIONS);
  parser.write(text);
  parser.end();
  return quads;
}

/** The quads, or the error's message with its place. */
async function outcomeOf(read) {
  try {
    return lines(await read());
  } catch (error) {
    assert.equal(error.code, 'RDF_SYNTAX');
    return error.message;
  }
}

describe("Turtle's fast path", () => {
  it('takes plain statements, and stops before any other', () => {
    const plain = new PlainStatements(new TermFactory());
    plain.declare('', 'a:');
    const [taken, left, quads] = [':s a :C ;\n :p "x"@en, 1, [ :q <a:o> ] . # note\n', ':s :p 1, (2) .\n', []];
    assert.equal(plain.read(taken + left, 0, quads), taken.length);
    assert.equal(quads.length, 5);
  });

  it('changes no quad and no error', () =>
    fc.assert(
      fc.asyncProperty(document, fc.integer({ min: 1, max: 400 }), async (text, chunkSize) => {
        const expected = await outcomeOf(() => generalOnly(text));
        assert.deepEqual(await outcomeOf(() => parse('trig', text, { ...OPTIONS, chunkSize })), expected);
      }),
      { seed: Number(process.env.TREFOIL_SEED ?? 1), numRuns: Number(process.env.TREFOIL_RUNS ?? 300) },
    ));

  it('keeps count of lines through a long document', async () => {
    const text = PROLOGUE + ':s :p 1 ;\r\n  :q 2 .\r\n:s :p (3) .\n'.repeat(3000);
    assert.equal((await parse('turtle', text)).length, 15_000);
    await assert.rejects(parse('turtle', `${text}:s :p no:x .`), { line: 9004, column: 7 });
  });
});
