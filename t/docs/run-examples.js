// Runs a page's programs in one process of their own, and finds where they do not give what the page shows.
import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { makeProject, programsOf } from './examples.js';

const CLAIM = /^\s*\/\/ (→|throws) (.*)/;
/** Surrounds a report in the programs' standard output. */
const MARK = '\x1e';

const PRELUDE = `
  import { inspect } from 'node:util';
  const report = (line, text) => process.stdout.write('${MARK}' + JSON.stringify({ line, text }) + '${MARK}');
  globalThis.example = {
    report,
    shows: (line, value) => report(line, inspect(value, { breakLength: Infinity, compact: true, depth: 8 })),
    throws: (line, run) => run().then(() => report(line, 'nothing'), (error) => report(line, error.code ?? error.name)),
  };
`;

/** The program as JavaScript that reports its results, and what the page says that they are. */
function instrument({ source, blocks }) {
  const file = ts.createSourceFile('example.ts', source, ts.ScriptTarget.Latest, true);
  const lines = source.split('\n');
  const edits = [];
  const claims = new Map();
  const visit = (node) => {
    const [, kind, shown] = (ts.isExpressionStatement(node) && CLAIM.exec(source.slice(node.end))) || [];
    if (!kind) return void ts.forEachChild(node, visit);
    const line = source.slice(0, source.indexOf('//', node.end)).split('\n').length;
    const expression = node.expression.getText();
    const call =
      kind === '→'
        ? `example.shows(${line}, ${expression});`
        : `await example.throws(${line}, async () => ${expression});`;
    edits.push([node.getStart(), node.end, call]);
    claims.set(line, shown);
  };
  visit(file);
  const stray = lines.findIndex((text, index) => /\/\/ (→|throws) /.test(text) && !claims.has(index + 1));
  if (stray >= 0) throw new Error(`The result on line ${stray + 1} does not follow an expression statement.`);

  const edited = edits.reduceRight((text, [start, end, call]) => text.slice(0, start) + call + text.slice(end), source);
  const editedLines = edited.split('\n');
  // The line after a block is its closing fence, which is empty here.
  for (const { lastLine } of blocks) editedLines[lastLine] = `example.report(${lastLine + 1});`;
  const compilerOptions = { target: 'es2023', module: 'esnext', verbatimModuleSyntax: true };
  return { code: ts.transpileModule(editedLines.join('\n'), { compilerOptions }).outputText, claims };
}

function matches(actual, shown) {
  const tidy = (text) => text.replace(/[ \r]+$/gm, '').trim();
  const parts = tidy(shown).split('…');
  const pattern = parts.map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('[^]*');
  return new RegExp(`^${pattern}$`).test(tidy(actual));
}

/** What was reported for each line. The end of a block reports what the block printed. */
function reportsIn(stdout) {
  const reports = new Map();
  let printed = '';
  stdout.split(MARK).forEach((piece, position) => {
    if (position % 2 === 0) return void (printed += piece);
    const { line, text } = JSON.parse(piece);
    reports.set(line, [...(reports.get(line) ?? []), text ?? printed]);
    if (text === undefined) printed = '';
  });
  return reports;
}

/** Gives the number of results that were checked, and a message for each that is wrong. */
export async function runExamples(blocks) {
  const programs = programsOf(blocks).filter(({ runs }) => runs);
  const { folder, project } = makeProject(blocks);
  const expected = [];
  const problems = [];
  try {
    for (const program of programs) {
      const { code, claims } = instrument(program);
      writeFileSync(join(project, `line-${program.line}.js`), code);
      expected.push(...claims, ...program.blocks.map(({ lastLine, output }) => [lastLine + 1, output]));
    }
    const imports = programs.map(({ line }) => `await import('./line-${line}.js');`);
    writeFileSync(join(project, 'main.js'), PRELUDE + imports.join('\n'));
    const options = { cwd: project, timeout: 50_000 };
    const { stdout } = await promisify(execFile)(process.execPath, ['main.js'], options).catch((error) => {
      problems.push(error.killed ? 'The examples did not end by themselves.' : error.stderr);
      return error;
    });
    const reports = reportsIn(stdout);
    const ended = problems.length === 0;
    for (const [line, shown] of expected) {
      const results = reports.get(line) ?? (ended ? ['(never reached)'] : []);
      const wrong = results.find((actual) => !matches(actual, shown));
      if (wrong !== undefined) problems.push(`Line ${line} shows\n${shown || '(no output)'}\nbut it is\n${wrong}`);
    }
    return { checked: expected.filter(([, shown]) => shown !== '').length, problems };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
