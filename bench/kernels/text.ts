// Trials of the kernels that read N-Triples and write results.
import { N_TRIPLES_SYNTAX } from '../../lib/formats/results/ntriples.js';
import { portableRowEncoder, type RowLayout } from '../../lib/kernels/results/portable.js';
import { wasmRowEncoder } from '../../lib/kernels/results/wasm.js';
import { PortableTokeniser } from '../../lib/kernels/tokenise/portable.js';
import { WasmTokeniser } from '../../lib/kernels/tokenise/wasm.js';
import type { TermSource } from '../../lib/rdf/batch.js';
import { FIRST_IRI } from '../../lib/rdf/ids.js';
import { iri } from '../../lib/rdf/terms.js';
import { randomIntegers, type Trial } from './trial.js';

const LINES = 8000;
const ROWS = 2048;
const TERMS = 4000;

function address(number: number): string {
  return `http://example.org/things/thing${number}`;
}

const tokenise: Trial = {
  name: 'tokenise',
  unit: 'line',
  units: LINES,
  prepare(portable) {
    const random = randomIntegers(1);
    const lines = Array.from({ length: LINES }, (_, line) => {
      const object = random(3) ? `<${address(random(TERMS))}>` : `"some words about number ${random(LINES)}"@en`;
      return `<${address(line >> 3)}> <http://example.org/terms#p${random(20)}> ${object} .\n`;
    });
    const text = Buffer.from(lines.join(''));
    const tokeniser = portable ? new PortableTokeniser() : new WasmTokeniser();
    let rows: Int32Array = new Int32Array();
    return {
      work() {
        tokeniser.input(text.length).set(text);
        if (tokeniser.scan(0, text.length, false) < text.length) throw new Error('The tokeniser stopped early.');
        ({ rows } = tokeniser.take());
        return rows.length;
      },
      output: () => rows,
    };
  },
};

function pageOfIris(): TermSource {
  const texts = Array.from({ length: TERMS }, (_, index) => address(index));
  const offsets = new Int32Array(TERMS + 1);
  texts.forEach((text, index) => (offsets[index + 1] = offsets[index] + text.length));
  const page = { firstId: FIRST_IRI, count: TERMS, offsets, bytes: Buffer.from(texts.join('')) };
  return { identity: {}, page: () => page, term: (id) => iri(texts[id - FIRST_IRI]) };
}

const writeRows: Trial = {
  name: 'writeRows',
  unit: 'row',
  units: ROWS,
  prepare(portable) {
    const random = randomIntegers(2);
    const cells = ['', ' ', ' '].map((lead) => ({ first: lead, later: lead, unbound: '' }));
    const layout: RowLayout = { syntax: N_TRIPLES_SYNTAX, open: '', cells, close: ' .\n' };
    const columns = cells.map(() => Int32Array.from({ length: ROWS }, () => FIRST_IRI + random(TERMS)));
    const encode = (portable ? portableRowEncoder : wasmRowEncoder)(layout, pageOfIris());
    const output = Buffer.alloc(ROWS * cells.length * 2 * address(TERMS).length);
    return {
      work() {
        let length = 0;
        for (let row = 0; row < ROWS;) {
          const { chunk, end } = encode({ length: ROWS, columns }, row);
          if (typeof chunk !== 'string') output.set(chunk, length);
          length += typeof chunk === 'string' ? output.write(chunk, length) : chunk.length;
          row = end;
        }
        return length;
      },
      output: (length) => output.subarray(0, length),
    };
  },
};

export const TEXT_TRIALS = [tokenise, writeRows];
