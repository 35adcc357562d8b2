import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../../../test/support/scratch.js';
import { keyOf } from '../../header.js';
import { SYNONYMS } from './synonyms.js';

const split = (list) => list.split(/[,|]/).map((title) => title.trim().replace(/\s+/g, ' '));

test('no title stands for two columns', () => {
  const keys = Object.entries(SYNONYMS).flatMap(([name, list]) => [name, ...split(list)].map(keyOf));
  expect(keys.filter((key, at) => keys.indexOf(key) !== at)).toEqual([]);
});

test('the manual lists every synonym', () => {
  const manual = readFileSync(join(root, 'docs/ledger-files.md'), 'utf8').split('\n');
  for (const [name, list] of Object.entries(SYNONYMS)) {
    const line = manual.find((line) => line.startsWith(`- \`${name}\`: `)) ?? '';
    expect(split(line.replace(/^.*?: /, '').replace('; vaguely', ','))).toEqual(split(list));
  }
});
