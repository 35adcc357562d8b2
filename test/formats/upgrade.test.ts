import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseAmount } from '../../packages/domain/money/index.js';
import { POSTING, jsonLines } from '../support/cli.js';
import { lotstream, workIn } from '../support/control-cases.js';
import { fixture, scratch } from '../support/scratch.js';
import { MISREAD, OTHERWISE_READ, writeCase } from './misread.js';

const json = async (...args) => JSON.parse((await lotstream(...args, '--json')).stdout);
const journal = async (...args) => JSON.parse((await lotstream('journal', ...args)).stdout);
const differences = async () =>
  jsonLines((await lotstream('events', 'fx.differences')).stdout)
    .map(({ value }) => value)
    .filter(({ type }) => type === 'difference');

const figuresOf = ({ ledgers }) =>
  ledgers.map((l) => [l.account, l.currency, l.gain, l.loss, l.balance, l.baseBalance]);

/** By ledger, date and G/L account, without what comes to nothing. */
function sumsOf(entries) {
  const sums = {};
  for (const { account, glDate, lines } of entries) {
    for (const { glAccount, debit, credit } of lines) {
      const key = `${account} ${glDate} ${glAccount}`;
      sums[key] = (sums[key] ?? 0n) + parseAmount(debit) - parseAmount(credit);
    }
  }
  return Object.fromEntries(Object.entries(sums).filter(([, sum]) => sum !== 0n));
}

test('a log that release 1 misread and posted is put right, and ends as a new one would', async () => {
  const dir = scratch();
  workIn(dir);
  const names = MISREAD.flatMap((each, number) => writeCase(dir, each, number));
  const others = writeCase(dir, OTHERWISE_READ.files, MISREAD.length);
  writeFileSync('other.json', JSON.stringify(OTHERWISE_READ.config));
  const fresh = ['--data', 'fresh', '--partitions', '2'];
  await lotstream('ingest', ...names, '--no-counts', ...fresh);
  const right = await json('run', ...others, '--config', 'other.json', ...POSTING, ...fresh);

  mkdirSync('.lotstream');
  writeFileSync('.lotstream/log.db', gunzipSync(readFileSync(fixture('upgrade/release-1.db.gz'))));
  const [posted, emitted] = [await journal(), await differences()];
  const proof = await json('run');
  expect([figuresOf(proof), await journal()]).toEqual([figuresOf(right), posted]);
  const adjusted = [...new Set(proof.entries.map(({ account }) => account))];
  expect(proof.exceptions.filter(({ code }) => code === 'upgraded').map(({ account }) => account)).toEqual(
    expect.arrayContaining(adjusted),
  );
  // The ledgers that were right are left alone, though their movements have other ids now.
  const revisions = (await differences()).filter(({ isUpgrade }) => isUpgrade);
  expect(await differences()).toHaveLength(emitted.length + revisions.length);
  expect(
    revisions.filter(({ account }) => ['7AB000113', '7AB000114', '7AB000214'].includes(account)),
  ).toEqual([]);
  const latest = new Map();
  for (const { id, revision, replaces, difference } of [...emitted, ...revisions]) {
    expect([revision, replaces], id).toEqual([
      (latest.get(id)?.revision ?? 0) + 1,
      latest.get(id)?.difference ?? '0.00',
    ]);
    latest.set(id, { revision, difference });
  }

  await json('run', ...POSTING);
  expect(sumsOf(await journal())).toEqual(sumsOf(right.entries));
  // Every file comes again with other bytes, and the last of them without the config that they were read under.
  for (const name of [...names, ...others]) appendFileSync(name, '\n');
  await lotstream('ingest', ...others, '--no-counts');
  writeFileSync(
    'usual.json',
    JSON.stringify({ gact: { date: 'settlement' }, ft90: { netAmountIn: 'foreign' } }),
  );
  await lotstream('ingest', ...names, '--no-counts', '--config', 'usual.json');
  rmSync(join('.lotstream', 'stores'), { recursive: true });
  const again = await json('run', ...POSTING);
  expect([
    figuresOf(again),
    again.entries,
    again.exceptions.filter(({ code }) => code === 'upgraded'),
  ]).toEqual([figuresOf(right), [], []]);
  expect((await lotstream('replay')).stdout).toContain('Nothing differs');
});
