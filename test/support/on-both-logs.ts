import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { POSTING, user } from './cli.js';
import { figuresOf } from './embedded.js';
import { gmonFile } from './moneyline.js';
import { fixture } from './scratch.js';

const expected = JSON.parse(readFileSync(fixture('scenarios/expected.json'), 'utf8'));
const scenario = (name) => fixture('scenarios', name);

/** What must hold through the command on either log. `flags()` gives those of a fresh log. */
export function commandsOn(flags) {
  test.for(Object.entries(expected))('%s gives the expected figures', async ([line, { ledgers }]) => {
    const args = line
      .split(' ')
      .map((word) => (readdirSync(scenario('')).includes(word) ? scenario(word) : word));
    expect((await user(flags()).json('run', ...args)).ledgers.map(figuresOf)).toEqual(ledgers);
  });

  test('a late row brings adjustments; no repeat, lost store or replay posts anything twice', async () => {
    const me = user(flags());
    const first = await me.json('run', scenario('five-rows.csv'), ...POSTING);
    expect(first.entries.map(({ glDate }) => glDate)).toEqual(['2025-01-15', '2025-01-20', '2025-01-25']);
    const second = await me.json(
      'run',
      scenario('five-rows.csv'),
      scenario('late-row.csv'),
      ...POSTING,
      '--summarize',
    );
    expect(
      second.entries.flatMap(({ lines }) =>
        lines.map(({ glAccount, debit, credit }) => [glAccount, debit, credit]),
      ),
    ).toEqual([
      ['7510', '22.00', '0.00'],
      ['7520', '24.00', '0.00'],
      ['7AB000001', '0.00', '46.00'],
    ]);
    const differences = await me.events('fx.differences');

    rmSync(join(me.dir, '.lotstream/stores'), { recursive: true });
    expect(await me.ok('replay')).toContain('Nothing differs');
    expect(await me.ok('replay', '--from', 'records')).toContain('Nothing differs');
    expect(await me.events('fx.differences')).toEqual(differences);
    rmSync(join(me.dir, '.lotstream/stores'), { recursive: true });
    expect((await me.json('run', ...POSTING)).entries).toEqual([]);
    expect(await me.journal()).toEqual([...first.entries, ...second.entries]);
    expect(await me.journal('--run', second.runId)).toEqual(second.entries);
  });

  test('a corrected setting is reprocessed from the records, without the files and without posting', async () => {
    const me = user(flags());
    await me.attempt(['ingest', '-'], { input: readFileSync(scenario('intraday.gact')) });
    const posted = await me.json('run', ...POSTING);
    me.configure({ gact: { date: 'trade' } });
    await me.ok('replay', '--from', 'records');
    expect(await me.journal()).toEqual(posted.entries);
    const proof = await me.json('run');
    expect(figuresOf(proof.ledgers[0]).differences[0]).toEqual(['2025-01-13', '56.00']);
    expect(proof.entries.map(({ glDate, lines }) => [glDate, lines[0].role, lines[0].debit])).toEqual([
      ['2025-01-13', 'cash', '56.00'],
      ['2025-01-15', 'gains', '56.00'],
    ]);
  });

  test('the open lots are revalued once, and held against GMON, at a published rate', async () => {
    const me = user(flags());
    writeFileSync(join(me.dir, 'rates.csv'), 'date,currency,rate\n2025-01-31,EUR,1.04\n');
    writeFileSync(join(me.dir, 'cash.GMON'), gmonFile('2025-01-31', { '7AB000001': { 1: '-400.00' } }));
    await me.ok('ingest', scenario('five-rows.csv'), 'rates.csv', 'cash.GMON');
    me.configure({ unrealizedGainsAccount: '7530', unrealizedLossesAccount: '7540' });
    const revalue = () => me.json('revalue', '--as-of', '2025-01-31', '--final');
    const { ledgers, entries } = await revalue();
    expect(ledgers).toMatchObject([{ baseBalance: '420.00', unrealized: '-4.00' }]);
    expect(entries.map(({ glDate }) => glDate)).toEqual(['2025-01-31', '2025-02-01']);
    expect((await revalue()).entries).toEqual([]);
    const { stdout } = await me.attempt(['reconcile', '--json']);
    expect(JSON.parse(stdout).breaks).toMatchObject([
      { ours: { value: '416.00' }, theirs: { value: '400.00' } },
    ]);
  });
}
