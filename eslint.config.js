import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SERVICES = ['ingestor', 'lot-engine', 'journal-writer', 'console'];
const PURE = [
  'calendar',
  'errors',
  'exports',
  'fifo',
  'journal',
  'money',
  'movements',
  'pershing',
  'rates',
  'reconcile',
];
const TESTS = ['**/*.test.ts', 'test/**'];

const cli = { regex: '/cli/', message: 'Imports point one way: cli, then services, then packages.' };
const services = { regex: `(^|/)(services|${SERVICES.join('|')})/`, message: cli.message };
const kafkajs = {
  regex: '^@?kafkajs',
  message: 'Only packages/log knows kafkajs and guards against its faults.',
};
const impure = {
  regex: '^(node:(?!crypto$|buffer$)|better-sqlite3|pino)|/(log|store|events|books|stage|client|subscribe)/',
  message: 'The domain is pure: no log, database, file or clock.',
};

const forbid = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', '.lotstream'] },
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

  forbid(['packages/**', 'services/**'], cli, services, kafkajs),
  forbid(['packages/cli/**'], kafkajs),
  forbid(['packages/log/**'], cli, services),
  forbid([`packages/{${PURE.join(',')}}/**`], cli, services, kafkajs, impure),
  {
    files: [`packages/{${PURE.join(',')}}/**`],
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
