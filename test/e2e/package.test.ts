import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { fixture, root, scratch } from '../support/scratch.js';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// What npm tells the scripts of this project must not steer an installation elsewhere.
const OURS = /^(LOTSTREAM_|npm_(?!config_)|npm_config_(local_prefix|allow_scripts))/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OURS.test(name)));

async function exec(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** From a copy without `prepare`, which would build dist again under the other tests. */
async function tarball() {
  const dir = scratch();
  for (const path of manifest.files.filter((entry) => !entry.startsWith('!')))
    cpSync(join(root, path), join(dir, path), { recursive: true });
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  return join(dir, (await exec(dir, 'npm', 'pack', '--silent')).trim());
}

const SUBSCRIBER = `
import { type JournalEntry, subscribe } from 'lotstream/events';
import { valueLedger } from 'lotstream/fifo';
import { FORMS } from 'lotstream/pershing';

for await (const { value } of subscribe('gl.entries', { follow: false })) {
  const entry: JournalEntry = value;
  const debit: string | undefined = entry.lines[0]?.debit;
  console.log(entry.glDate, debit);
}
for await (const { value } of subscribe('pershing.ft90', { follow: false })) {
  if (value.recordType === 'C') console.log(value.fields?.currency);
  // @ts-expect-error The types are exact: an A record has no such field.
  if (value.recordType === 'A') void value.fields?.exchangeRate;
}
const { differences } = valueLedger([
  { document: 'D1', date: '2025-01-02', amount: '10.00', baseAmount: '11.00' },
  { document: 'D2', date: '2025-01-03', amount: '-10.00', baseAmount: '-11.50' },
]);
console.log(FORMS.length, differences[0]?.difference);
`;

test(
  'the tarball, installed in an empty folder, runs and serves a typed subscriber',
  { timeout: 900_000 },
  async () => {
    const dir = scratch();
    writeFileSync(
      join(dir, 'package.json'),
      JSON.stringify({ type: 'module', allowScripts: manifest.allowScripts }),
    );
    const nodeTypes = `@types/node@${manifest.devDependencies['@types/node']}`;
    await exec(
      dir,
      'npm',
      'install',
      '--engine-strict',
      '--prefer-offline',
      '--no-audit',
      '--no-fund',
      await tarball(),
      nodeTypes,
    );

    const lotstream = (...args) => exec(dir, 'npx', '--no', 'lotstream', ...args);
    const proof = JSON.parse(await lotstream('run', fixture('scenarios/five-rows.csv'), '--json'));
    expect(proof.ledgers).toMatchObject([{ gain: '62.00', loss: '12.00' }]);
    await lotstream('run', '--final', '--gains-account', '7510', '--losses-account', '7520');
    await lotstream('ingest', fixture('scenarios/011525.FT90'));

    writeFileSync(join(dir, 'subscriber.ts'), SUBSCRIBER);
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    await exec(
      dir,
      process.execPath,
      tsc,
      '--strict',
      '--module',
      'nodenext',
      '--types',
      'node',
      'subscriber.ts',
    );
    expect((await exec(dir, process.execPath, 'subscriber.js')).trimEnd().split('\n')).toEqual([
      ...['2025-01-15 56.00', '2025-01-20 12.00', '2025-01-25 6.00'],
      ...['EUR', 'EUR', 'EUR'],
      '22 0.50',
    ]);
    expect(readFileSync(join(dir, 'node_modules/lotstream/schemas/asyncapi.yaml'), 'utf8')).toContain(
      'gl.entries.avsc',
    );
  },
);
