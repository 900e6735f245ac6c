import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// The folders of lib/, lowest first. A folder may import only the folders before it.
const LAYERS = [
  'rdf',
  'kernels',
  'formats',
  'store',
  'load',
  'sparql',
  'expr',
  'plan',
  'exec',
  'reason',
  'engine',
  'toolkit',
  'http',
  'cli',
];

function importRules(layer, position) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...LAYERS.slice(position + 1), 'index\\.js'].join('|')})(/|$)`,
      message: `lib/${layer} may import only these folders: ${LAYERS.slice(0, position).join(', ') || 'none'}.`,
    },
  ];
  if (layer !== 'sparql') patterns.push({ regex: '^sparqljs', message: 'Only lib/sparql sees sparqljs.' });
  if (layer === 'exec') {
    patterns.push({
      regex: '^(\\.\\./)+plan/',
      allowTypeImports: true,
      message: "lib/exec imports the plan's types, not the planner.",
    });
  }
  return {
    files: [`lib/${layer}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '**/node_modules'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error', 'prefer-const': 'error' },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strict],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['lib/kernels/assembly/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-call': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  LAYERS.map(importRules),
  { files: ['t/**'], languageOptions: { globals: globals.mocha } },
  { files: ['views/**'], languageOptions: { globals: globals.browser } },
);
