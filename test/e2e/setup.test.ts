import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, scratch } from '../support/scratch.js';

test.each([
  ['installs into a checkout without node_modules', false, 'npm ci'],
  ['never installs through a node_modules that links to another checkout', true, ''],
])('the set-up %s', (_, isLinked, asked) => {
  const dir = scratch();
  for (const folder of ['packages', 'services', 'elsewhere']) mkdirSync(join(dir, folder));
  cpSync(join(root, 'scripts/setup.js'), join(dir, 'scripts/setup.mjs'));
  writeFileSync(
    join(dir, 'package-lock.json'),
    JSON.stringify({ packages: { 'node_modules/a': { version: '1.0.0' } } }),
  );
  writeFileSync(join(dir, 'npm.cjs'), 'process.stdout.write(`npm ${process.argv[2]}`)');
  if (isLinked) symlinkSync(join(dir, 'elsewhere'), join(dir, 'node_modules'));

  const script = "(await import('./scripts/setup.mjs')).setUp()";
  const env = { npm_execpath: join(dir, 'npm.cjs') };
  const ended = spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: dir, env });
  expect([ended.status, String(ended.stderr).split('\n').at(-1)]).toEqual([0, asked]);
});
