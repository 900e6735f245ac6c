// Lists the names that users may rely on, as the build has them: exports with their members, options and results,
// commands, flags, settings and environment variables. After adding one:
//   node t/package/surface.js > t/package/surface.txt
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import ts from 'typescript';
import { z } from 'zod';
import { COMMANDS } from '#lib/cli/commands/index.js';
import { FORMATS } from '#lib/formats/registry.js';
import { RESULT_FORMATS } from '#lib/formats/results/names.js';
import { schema } from '#lib/http/settings.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Reads only the package's own declarations and those of RDF/JS, which is quick. */
function ownProgram(files) {
  const options = { module: ts.ModuleKind.NodeNext, lib: ['lib.es2018.d.ts'], types: [], strict: false };
  const host = ts.createCompilerHost(options);
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map(({ text }) =>
      /^(\.|@rdfjs\/types)/.test(text)
        ? ts.resolveModuleName(text, from, options, host)
        : { resolvedModule: undefined },
    );
  return ts.createProgram(files, options, host);
}

function* exportedNames() {
  const { name, exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).map(([path, { types }]) => [name + path.slice(1), join(ROOT, types)]);
  const program = ownProgram(entries.map(([, file]) => file));
  const checker = program.getTypeChecker();
  const exported = new Set();

  const isPublic = (declaration) =>
    !relative(ROOT, declaration.getSourceFile().fileName).includes('node_modules') &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const partsOf = (type) => (type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type]);
  const membersOf = (type) =>
    partsOf(type)
      .flatMap((part) => part.getProperties())
      .filter(({ name, declarations }) => !/^(#|__[#@])/.test(name) && declarations?.some(isPublic));
  /** An exported type has lines of its own. */
  const keysOf = (type) => {
    if (exported.has(type.aliasSymbol) || exported.has(type.getSymbol())) return [];
    return type.isUnionOrIntersection() ? type.types.flatMap(keysOf) : membersOf(type).map(({ name }) => name);
  };

  function* calls(path, type) {
    for (const signature of type.getCallSignatures()) {
      for (const parameter of signature.parameters) {
        for (const key of keysOf(checker.getTypeOfSymbol(parameter))) yield `${path}({ ${key} })`;
      }
      const result = signature.getReturnType();
      for (const key of keysOf(checker.getAwaitedType(result) ?? result)) yield `${path}().${key}`;
    }
  }

  function* members(path, type) {
    for (const part of partsOf(type)) if (part.isStringLiteral()) yield `${path} '${part.value}'`;
    yield* calls(path, type);
    for (const member of membersOf(type)) {
      yield `${path}.${member.name}`;
      yield* calls(`${path}.${member.name}`, checker.getTypeOfSymbol(member));
    }
  }

  const symbols = entries.flatMap(([entry, file]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const isValue = target.flags & ts.SymbolFlags.Value && !symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
      exported.add(target);
      return { path: `${entry}: ${symbol.name}`, target, isValue };
    }),
  );
  for (const { path, target, isValue } of symbols) {
    yield isValue ? path : `${path} (type)`;
    if (isValue) yield* members(path, checker.getTypeOfSymbol(target));
    if (target.flags & ts.SymbolFlags.Type) yield* members(path, checker.getDeclaredTypeOfSymbol(target));
  }
}

function* commandNames() {
  const program = new Command('trefoil');
  for (const register of COMMANDS) register(program);
  for (const command of program.commands) {
    yield `command: ${command.name()}`;
    for (const { short, long } of command.options) {
      for (const flag of [short, long]) if (flag) yield `command: ${command.name()} ${flag}`;
    }
  }
}

function* settingNames({ properties = {}, items, anyOf = [], enum: choices = [] }, path) {
  for (const choice of choices) yield `setting: ${path} '${choice}'`;
  for (const part of [...anyOf, ...(items ? [items] : [])]) yield* settingNames(part, path);
  for (const [key, part] of Object.entries(properties)) {
    const name = path ? `${path}.${key}` : key;
    yield `setting: ${name}`;
    yield* settingNames(part, name);
  }
}

function* variableNames() {
  for (const file of readdirSync(join(ROOT, 'lib'), { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    for (const line of readFileSync(join(ROOT, 'lib', file), 'utf8').match(/^.*process\.env.*/gm) ?? []) {
      for (const name of line.match(/\b(?:TREFOIL|RDF)_\w+/g) ?? []) yield `environment: ${name}`;
    }
  }
}

export function surface() {
  const names = [
    ...exportedNames(),
    ...commandNames(),
    ...variableNames(),
    ...settingNames(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })),
    ...[...FORMATS, ...RESULT_FORMATS].map(({ name }) => `format: ${name}`),
  ];
  return [...new Set(names)].sort();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(surface().join('\n'));
