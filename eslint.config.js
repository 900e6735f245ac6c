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

// The same goes for the folders inside these two. The tasks alone may look ahead, for the types of the pool that runs them.
const INNER_LAYERS = {
  engine: ['service', 'update', 'writer', 'tasks', 'pool', 'cluster', 'library'],
  http: ['sparql', 'graph-store', 'resources', 'publishing', 'fragments', 'dataset', 'pages', 'files', 'site'],
};

function restriction(folder, patterns) {
  return {
    files: [`lib/${folder}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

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
  const inner = INNER_LAYERS[layer] ?? [];
  const innerRules = inner.slice(0, -1).map((folder, place) =>
    restriction(`${layer}/${folder}`, [
      ...patterns,
      {
        regex: `^\\.\\./(${inner.slice(place + 1).join('|')})/`,
        allowTypeImports: folder === 'tasks',
        message: `Of the folders beside it, ${folder}/ may import only: ${inner.slice(0, place).join(', ') || 'none'}.`,
      },
    ]),
  );
  return [restriction(layer, patterns), ...innerRules];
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
  LAYERS.flatMap(importRules),
  { files: ['t/**'], languageOptions: { globals: globals.mocha } },
  { files: ['views/**'], languageOptions: { globals: globals.browser } },
);
