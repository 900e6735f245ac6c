// Type-checks the examples in the docs against the built declarations, strictly: node t/docs/check-types.js
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { makeProject, PAGES, programsOf, readPage } from './examples.js';

const SETTINGS = { strict: true, target: 'es2023', module: 'nodenext', types: ['node'], skipLibCheck: true };

const { folder, project } = makeProject([]);
try {
  const pageOf = new Map();
  for (const page of PAGES) {
    for (const { line, source } of programsOf(readPage(page))) {
      const path = join(project, `${page}-${line}.ts`);
      writeFileSync(path, source);
      pageOf.set(path, `docs/${page}`);
    }
  }
  const { options } = ts.convertCompilerOptionsFromJson({ ...SETTINGS, verbatimModuleSyntax: true }, project);
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([...pageOf.keys()], options));
  for (const { file, start, messageText } of errors) {
    const place =
      file && `${pageOf.get(file.fileName) ?? file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}`;
    console.error(`${place ?? 'TypeScript'}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  }
  console.log(`${pageOf.size} programs, ${errors.length} type errors`);
  if (errors.length > 0) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
