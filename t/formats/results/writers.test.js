import assert from 'node:assert/strict';
import fc from 'fast-check';
import { writeStatements } from '#lib/formats/results/ntriples.js';
import { readJsonSolutions } from '#lib/formats/results/read-json.js';
import { RESULT_WRITERS } from '#lib/formats/results/writers.js';
import { termToText } from '#lib/formats/term-text.js';
import { blank, iri, langString, literal, tripleTerm } from '#lib/rdf/terms.js';
import { XSD } from '#lib/rdf/vocabulary.js';
import { termTable } from '../../support/term-table.js';

async function collect(write) {
  const chunks = [];
  await write({ write: (chunk) => void chunks.push(Buffer.from(chunk)) });
  return Buffer.concat(chunks).toString();
}

function written(format, variables, rows, options) {
  const solutions = { variables, rows: termTable(rows, options).open(), prefixes: { ex: 'http://e/' } };
  return collect((sink) => RESULT_WRITERS[format].solutions(solutions, sink));
}

const integer = (text) => literal(String(text), `${XSD}integer`);
const A = iri('http://e/a');
const ROWS = [
  [A, langString('a "b", <c>', 'en')],
  [undefined, integer(-5)],
  [blank('b1'), undefined],
];

const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'ab-') }),
  fc.string({ unit: fc.constantFrom(...'abcdefgh é€😀"\\,<>&\n\r\t=\x7f\x85＝'), size: 'medium' }),
  fc.nat(70).map((length) => 'x'.repeat(length) + '"'),
);
const simpleTerm = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'ab,&é;') }).map((path) => iri(`http://e/${path}`)),
  fc.constantFrom('b1', '-1', 'gen-1', 'a.b', 'é', 'a b').map(blank),
  text.map((value) => literal(value)),
  fc.tuple(text, fc.constantFrom('en', 'pt-br'), fc.constantFrom(undefined, 'rtl')).map((a) => langString(...a)),
  fc.tuple(text, fc.constantFrom('http://e/t', 'http://e/t?a&b')).map((parts) => literal(...parts)),
  fc.oneof(fc.integer(), fc.integer({ min: -1000, max: 1000 }), fc.constantFrom('007', 1e8, 99999999)).map(integer),
  fc.constantFrom(literal('true', `${XSD}boolean`), literal('2001-02-03', `${XSD}date`)),
);
const term = fc.oneof(
  { weight: 9, arbitrary: simpleTerm },
  { weight: 1, arbitrary: simpleTerm.map((o) => tripleTerm(A, A, o)) },
);
const table = fc.array(fc.array(fc.option(term, { nil: undefined }), { minLength: 3, maxLength: 3 }), {
  size: 'medium',
});

describe('result formats', () => {
  it('writes JSON', async () => {
    assert.deepEqual(JSON.parse(await written('json', ['s', 'ö'], ROWS)), {
      head: { vars: ['s', 'ö'] },
      results: {
        bindings: [
          { s: { type: 'uri', value: 'http://e/a' }, ö: { type: 'literal', value: 'a "b", <c>', 'xml:lang': 'en' } },
          { ö: { type: 'literal', value: '-5', datatype: `${XSD}integer` } },
          { s: { type: 'bnode', value: 'b1' } },
        ],
      },
    });
    assert.equal(await written('json', [], [[], []]), '{"head":{"vars":[]},"results":{"bindings":[{},{}]}}\n');
    assert.deepEqual(JSON.parse(await written('json', ['s'], [])).results.bindings, []);
  });

  it('writes XML, and refuses what XML cannot express', async () => {
    assert.deepEqual((await written('xml', ['s', 'o'], ROWS)).split('\n').slice(2, 7), [
      '<head><variable name="s"/><variable name="o"/></head>',
      '<results>',
      '<result><binding name="s"><uri>http://e/a</uri></binding><binding name="o"><literal xml:lang="en">a &quot;b&quot;, &lt;c&gt;</literal></binding></result>',
      `<result><binding name="o"><literal datatype="${XSD}integer">-5</literal></binding></result>`,
      '<result><binding name="s"><bnode>b1</bnode></binding></result>',
    ]);
    for (const bad of ['\0', 'a\x1b', '\uffff']) {
      await assert.rejects(written('xml', ['o'], [[literal(bad)]]), { code: 'NOT_EXPRESSIBLE' });
    }
  });

  it('writes CSV and TSV', async () => {
    assert.equal(await written('csv', ['s', 'o'], ROWS), 's,o\r\nhttp://e/a,"a ""b"", <c>"\r\n,-5\r\n_:b1,\r\n');
    assert.equal(await written('tsv', ['s', 'o'], ROWS), '?s\t?o\n<http://e/a>\t"a \\"b\\", <c>"@en\n\t-5\n_:b1\t\n');
  });

  it('keeps formulas as text for spreadsheets only', async () => {
    const rows = ['=1+1', ' @x', '-5', 'a;=1']
      .map((value) => [literal(value)])
      .concat([[integer(-5)], [integer('=1')]]);
    assert.equal(await written('csv', ['o'], rows), 'o\r\n=1+1\r\n @x\r\n-5\r\na;=1\r\n-5\r\n=1\r\n');
    assert.equal(
      await written('csv-spreadsheet', ['o'], rows),
      `\ufeffo\r\n"'=1+1"\r\n"' @x"\r\n"'-5"\r\n"a;=1"\r\n-5\r\n"'=1"\r\n`,
    );
  });

  it('lines up a table and disarms control characters', async () => {
    const rows = [
      [literal('日本'), A],
      [integer(7), literal('\x1b[2J\x9b\u202e')],
    ];
    assert.deepEqual((await written('table', ['a', 'b'], rows)).split('\n'), [
      'a       b',
      `──────  ${'─'.repeat(23)}`,
      '"日本"  ex:a',
      '7       "\\u001B[2J\\u009B\\u202E"',
      '(2 rows)',
      '',
    ]);
  });

  it('gives back any terms through JSON', () =>
    fc.assert(
      fc.asyncProperty(table, fc.integer({ min: 1, max: 9 }), async (rows, size) => {
        const options = { batchSize: size * 3, pageSize: size, madeUp: (value) => value.length % 5 === 0 };
        const read = readJsonSolutions(await written('json', ['0', '1', '2'], rows, options)).map(Object.fromEntries);
        assert.deepEqual(
          read.map((row) => [row[0], row[1], row[2]]),
          rows,
        );
      }),
    ));

  it('writes the same from dictionary bytes as from strings', () =>
    fc.assert(
      fc.asyncProperty(table, fc.constantFrom('json', 'xml', 'csv', 'tsv', 'csv-spreadsheet'), async (rows, format) => {
        const fromStrings = await written(format, ['a', 'b', 'c'], rows, { madeUp: () => true });
        assert.equal(await written(format, ['a', 'b', 'c'], rows), fromStrings);
      }),
    ));

  it('writes N-Triples', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(term, term, term)), async (rows) => {
        const expected = rows.map((row) => `${row.map(termToText).join(' ')} .\n`).join('');
        assert.equal(await collect((sink) => writeStatements(termTable(rows).open(), 3, sink)), expected);
      }),
    ));

  it('writes very long terms, very wide rows, and more terms than the cache holds', async () => {
    const long = [10, 21_000, 50_000, 57_400, 70_000, 300_000].map((length) => literal('x'.repeat(length)));
    const many = Array.from({ length: 4000 }, (_, i) => [literal(`${i}`.padEnd(4000, '.'))]);
    const wide = Array.from({ length: 3000 }, (_, i) => integer(i));
    for (const rows of [long.map((value) => [value]), [long], [...many, ...many.slice(0, 9)], [wide]]) {
      const lines = (
        await written(
          'csv',
          rows[0].map((_, i) => `v${i}`),
          rows,
        )
      ).split('\r\n');
      const expected = rows.map((row) => row.map((value) => value.replace(/^"|^.*\0/, '')).join(','));
      assert.ok(lines.slice(1, -1).join() === expected.join());
    }
  });

  it('lets answers take turns', async () => {
    const tables = ['a', 'b'].map((name) => Array.from({ length: 20 }, (_, i) => [literal(name + i)]));
    const write = (rows, i) => written(['json', 'xml'][i % 2], [`v${i}`], rows, { batchSize: 1 });
    const all = [...tables, ...tables.toReversed()];
    const together = await Promise.all(all.map(write));
    for (const [i, rows] of all.entries()) assert.equal(together[i], await write(rows, i));
  });
});
