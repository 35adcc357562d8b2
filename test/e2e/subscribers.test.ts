import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { subscribe } from '../../packages/subscribe/index.js';
import { eventually, start, user } from '../support/cli.js';
import { gactMessage, ledgerCsv, nightlyGact } from '../support/records.js';
import { fixture, root } from '../support/scratch.js';
import { subscribersOn } from '../support/subscribers.js';

subscribersOn(() => ({}));

test('a topic that we do not have is refused', async () => {
  await expect(subscribe('gl.entry').next()).rejects.toThrow('There is no topic gl.entry.');
});

test('the events command keeps the places that the config gives a currency', async () => {
  const me = user();
  me.configure({ places: { JPY: 2 } });
  await me.ok(
    'ingest',
    me.write('yen.csv', ledgerCsv([['2025-01-02', 'D1', '100.50', '0.65', { currency: 'JPY' }]])),
  );
  expect(await me.events('ledger.rows')).toMatchObject([{ amount: '100.50' }]);
});

const example = (name, me, ...args) => start(args, { program: join(root, 'examples', name), cwd: me.dir });

test('the intraday example prints messages as they come, and stops at Ctrl-C', async () => {
  const me = user();
  const running = example('intraday-cash.js', me);
  const sale = { date: '2025-01-15', reference: 'S1', amount: '1200.00', usd: '1380.00' };
  await me.ok('ingest', me.write('night', nightlyGact('2025-01-15', [sale])));
  const purchase = { date: '2025-01-16', reference: 'B1', amount: '-5.50', usd: '-6.00' };
  await me.attempt(['ingest', '-'], { input: gactMessage(sale) + gactMessage(purchase) });
  await eventually(() => running.stdout).toBe(
    '7AB0000011 2025-01-15 S1 credit EUR 1200.00\n7AB0000011 2025-01-16 B1 debit EUR 5.50\n',
  );
  running.child.kill('SIGINT');
  expect(await running.ended).toMatchObject({ code: 0, stderr: '' });
});

test('the accounting example follows revisions and withdrawals, and reads each once', async () => {
  const me = user();
  const update = async () => {
    const { stdout } = await example('accounting.js', me, 'table.json').ended;
    const { rows } = JSON.parse(readFileSync(join(me.dir, 'table.json'), 'utf8'));
    return [
      stdout.trim(),
      ...Object.values(rows).map((row) => `${row.document} r${row.revision} ${row.difference}`),
    ];
  };
  await me.ok('run', fixture('scenarios/five-rows.csv'));
  expect(await update()).toEqual([
    'revisions read: 3, differences held: 3',
    'D3 r1 56.00',
    'D4 r1 -12.00',
    'D5 r1 6.00',
  ]);
  await me.ok('run', fixture('scenarios/late-row.csv'));
  expect(await update()).toEqual(['revisions read: 3, differences held: 2', 'D3 r2 40.00', 'D4 r2 -36.00']);
  expect(await update()).toEqual(['revisions read: 0, differences held: 2', 'D3 r2 40.00', 'D4 r2 -36.00']);
});
