import assert from 'node:assert/strict';
import { blocksOf, PAGES, readPage } from './examples.js';
import { runExamples } from './run-examples.js';

describe('the examples in the docs', () => {
  for (const page of PAGES) {
    it(`give what ${page} shows`, async () => {
      const { checked, problems } = await runExamples(readPage(page));
      assert.ok(problems.length === 0, `docs/${page}:\n\n${problems.join('\n\n')}`);
      assert.ok(checked > 0, `docs/${page} shows no result.`);
    });
  }

  it('are found out when they show something else', async () => {
    const page = [
      ['ts', 'const sum: number = 1 + 1;', 'sum; // → 2', '[sum, "ab"]; // → [ 2, … ]', 'sum; // → 3'],
      [
        'ts',
        'JSON.parse("{"); // throws SyntaxError',
        'sum; // throws IO',
        'if (!sum) sum; // → 0',
        'console.log(sum);',
      ],
      ['text', '22'],
      ['ts', 'console.log("unshown");'],
    ].map((lines) => '```' + lines.join('\n') + '\n```\n');
    const { problems } = await runExamples(blocksOf(page.join('')));
    assert.deepEqual(
      problems.map((problem) => [parseInt(problem.slice('Line '.length)), problem.trim().split('\n').at(-1)]),
      [
        [5, '2'],
        [9, 'nothing'],
        [10, '(never reached)'],
        [12, '2'],
        [18, 'unshown'],
      ],
    );
  });
});
