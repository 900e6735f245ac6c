// Runs the cases in this folder's .txt files. A case starts with `## its name`, and has parts that each start with
// `name:` at the start of a line:
//
//   data:     TriG. Before the first case, it is that of all the cases that have none.
//   remote:   TriG, the data that SERVICE finds.
//   options:  JSON, for the engine.
//   update:   and `error:`, with a code, if it must fail.
//   query:
//   answer:   true, false, or a table with `-` for unbound. `ordered:` is a table in its order, and `graph:` is Turtle.
import { readdirSync, readFileSync } from 'node:fs';
import { parseQuads, parseTable } from '../support/answers.js';
import { verifyCase } from './verify.js';

function partsOf(text) {
  const [, ...pieces] = text.split(/^(data|remote|options|update|error|query|answer|ordered|graph):/m);
  return Object.fromEntries(pieces.flatMap((name, i) => (i % 2 === 0 ? [[name, pieces[i + 1].trim()]] : [])));
}

function expectedOf({ answer, ordered, graph }) {
  if (graph !== undefined) return parseQuads(graph);
  return answer === 'true' || answer === 'false' ? answer === 'true' : parseTable(answer ?? ordered);
}

for (const file of readdirSync(new URL('.', import.meta.url)).filter((name) => name.endsWith('.txt'))) {
  const [head, ...cases] = readFileSync(new URL(file, import.meta.url), 'utf8').split(/^## /m);
  describe(`cases in ${file}`, () => {
    for (const text of cases) {
      const parts = { data: '', ...partsOf(head), ...partsOf(text) };
      const options = JSON.parse(parts.options ?? '{}');
      it(text.split('\n')[0], () =>
        verifyCase({ ...parts, options, answer: expectedOf(parts), ordered: 'ordered' in parts }),
      );
    }
  });
}
