import { join } from 'node:path';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { root } from '../support/scratch.js';

// The project's own config, less the rules that would have to compile the project first.
const eslint = new ESLint({ cwd: root, overrideConfig: tseslint.configs.disableTypeChecked });

async function objections(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(root, file) });
  return messages.map(({ message }) => message);
}

const FIFO = 'packages/domain/fifo/example.ts';
const BOOKS = 'packages/books/valuation/example.ts';
const ONE_WAY = 'packages/domain/fifo may not import packages/streams/pipeline';

test.for([
  ['fifo importing pipeline', FIFO, "import '../../streams/pipeline/index.js';", ONE_WAY],
  ['the same when it runs', FIFO, "await import('../../streams/pipeline/index.js');", ONE_WAY],
  ['the same as an export', FIFO, "export * from '../../streams/pipeline/index.js';", ONE_WAY],
  ['the same for a type', FIFO, "export type { Stage } from '../../streams/pipeline/index.js';", ONE_WAY],
  [
    'the same inside a type',
    FIFO,
    "export type S = import('../../streams/pipeline/index.js').Service;",
    ONE_WAY,
  ],
  [
    'an import past an entry point',
    BOOKS,
    "import '../../domain/fifo/lots.js';",
    'Enter packages/domain/fifo by',
  ],
  [
    'one service importing another',
    'services/console/example.ts',
    "import '../ingestor/index.js';",
    'Services meet on the log',
  ],
  [
    'a package that the table lacks',
    'packages/extra/example.ts',
    "import '../domain/money/index.js';",
    'is in no package',
  ],
  ['a file system in the domain', FIFO, "import 'node:fs';", 'The domain is pure'],
  ['a clock in the domain', FIFO, 'export const now = Date.now();', 'The domain is pure'],
  ['kafkajs outside the log', BOOKS, "import 'kafkajs';", 'Only packages/streams/log knows kafkajs'],
])('the linter refuses %s', async ([, file, code, message]) => {
  expect(await objections(file, code)).toEqual([expect.stringContaining(message)]);
});

test("the linter allows an entry point of a lower package, and any file of one's own", async () => {
  expect(await objections(BOOKS, "import '../../domain/fifo/index.js';\nimport './books.js';")).toEqual([]);
});
