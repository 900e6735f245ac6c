// Finds the TypeScript examples of a page of the docs, and lays them out as a user's project would have them.
//
// A ```ts block with an import starts a program, and one without continues the program before it. A page's programs run
// in order in one empty folder, which has a copy of examples/ and every block that is marked `file=NAME`. A program with
// a block marked `no-run` is only type-checked. These are checked, and so is that nothing else is printed:
//
//   expression; // → 'text'     what util.inspect makes of the value, on one line. A … stands for any text
//   expression; // throws CODE  the code of the error
//   a ```text block             if it is the next block after a ```ts block that prints, all that this prints
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The pages whose examples are whole programs. */
export const PAGES = readdirSync(join(ROOT, 'docs')).filter((name) => /^(library|toolkit|rules)\.md$/.test(name));

/** `line` is that of a block's first line of text, counted from 1. */
export function blocksOf(markdown) {
  return [...markdown.matchAll(/^(`{3,})(.*)\n([^]*?)^\1$/gm)].map(({ 2: info, 3: text, index }) => {
    const [language, ...marks] = info.trim().split(/\s+/);
    return { language, marks, text, line: markdown.slice(0, index).split('\n').length + 1 };
  });
}

/** A program's source has each line where the page has it, so that errors name the page's lines. */
export function programsOf(blocks) {
  const programs = [];
  blocks.forEach(({ language, marks, text, line }, position) => {
    if (language !== 'ts') return;
    if (programs.length === 0 || /^import /m.test(text)) programs.push({ line, source: '', blocks: [], runs: true });
    const program = programs.at(-1);
    const next = blocks[position + 1];
    const prints = /console\.log|process\.stdout/.test(text);
    const output = prints && next?.language === 'text' && next.marks.length === 0 ? next.text : '';
    program.source += '\n'.repeat(line - program.source.split('\n').length) + text;
    program.blocks.push({ line, lastLine: program.source.split('\n').length - 1, output });
    program.runs &&= !marks.includes('no-run');
  });
  return programs;
}

export function readPage(page) {
  return blocksOf(readFileSync(join(ROOT, 'docs', page), 'utf8'));
}

/** A new folder in which `trefoil` and its dependencies can be imported. The caller deletes it. */
export function makeProject(blocks) {
  const folder = mkdtempSync(join(tmpdir(), 'trefoil-docs-'));
  const project = join(folder, 'project');
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  symlinkSync(ROOT, join(project, 'node_modules/trefoil'), 'junction');
  cpSync(join(ROOT, 'examples'), join(project, 'examples'), { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  for (const { marks, text } of blocks) {
    const name = marks.find((mark) => mark.startsWith('file='))?.slice('file='.length);
    if (name === undefined) continue;
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), text);
  }
  return { folder, project };
}
