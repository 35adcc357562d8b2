import { dirname, join, relative } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { objectionTo } from './scripts/layout.js';

const TESTS = ['**/*.test.ts', 'test/**'];
const PURE = ['packages/domain/**', 'packages/sources/pershing/**', 'packages/views/exports/**'];

const imports = {
  create(context) {
    const importer = relative(import.meta.dirname, context.filename);
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const message = objectionTo(importer, join(dirname(importer), source.value));
      if (message) context.report({ node: source, message });
    }
    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration':
        check,
    };
  },
};

const kafkajs = {
  regex: '^@?kafkajs',
  message: 'Only packages/streams/log knows kafkajs and guards against its faults.',
};
const impure = {
  regex: '^(node:(?!crypto$|buffer$|zlib$)|pino|.*sqlite)',
  message: 'The domain is pure: no log, database, file or clock.',
};

const forbid = (files, ...patterns) => ({
  files,
  ignores: [...TESTS, 'packages/streams/log/**'],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', 'coverage', '.lotstream'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{packages,services}/**/*.ts'],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.test.ts', 'test/**/*.ts'], extends: [tseslint.configs.recommended] },

  {
    files: ['{packages,services}/**/*.ts'],
    ignores: TESTS,
    plugins: { layout: { rules: { imports } } },
    rules: { 'layout/imports': 'error' },
  },
  forbid(['packages/**', 'services/**'], kafkajs),
  forbid(PURE, kafkajs, impure),
  {
    files: PURE,
    ignores: TESTS,
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'NewExpression[callee.name="Date"][arguments.length=0]', message: impure.message },
        { selector: 'MemberExpression[object.name="Date"][property.name="now"]', message: impure.message },
      ],
    },
  },
);
