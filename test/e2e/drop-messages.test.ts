import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RAW_GACT } from '../../packages/streams/events/ingest.js';
import { pack } from '../../packages/streams/log/batch.js';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { POSTING, eventually, user } from '../support/cli.js';
import { overwrite } from '../support/forms.js';
import { gactMessage, nightlyGact } from '../support/records.js';
import { fixture } from '../support/scratch.js';

const GOOD = readFileSync(fixture('scenarios/intraday.gact'), 'latin1').trimEnd().split(/\r?\n/);
const sound = gactMessage({
  date: '2025-01-15',
  reference: 'X1',
  amount: '7654321.00',
  usd: '7654321.00',
}).trimEnd();
const BAD = [overwrite(sound, sound.indexOf('7654321') + 1, 'O'), sound.slice(0, 500), 'not a message'];
const MIXED = [BAD[0], ...GOOD.slice(0, 3), BAD[1], ...GOOD.slice(3), BAD[2]];

/** Puts messages on the raw topic, as a bridge from MQ would. */
async function bridge(me, messages) {
  const log = await openEmbeddedLog(join(me.dir, '.lotstream'));
  const batch = pack(messages.map((text) => ({ key: null, value: Buffer.from(text, 'latin1') })));
  const writer = await log.writer({ service: 'bridge', partition: 0 });
  await writer.transact((transaction) => transaction.append(RAW_GACT, 0, batch));
  await log.close();
}

async function expectDeadLetters(me, origins) {
  const { ledgers, entries, exceptions } = await me.json('run', ...POSTING);
  expect([ledgers[0].gain, ledgers[0].loss, entries.length]).toEqual(['64.50', '12.00', 3]);
  expect(await me.events('pershing.gact')).toHaveLength(GOOD.length);

  const dead = await me.events('pershing.gact.dead');
  expect(dead.map(({ origin }) => origin)).toEqual(origins);
  expect(dead.map(({ base64 }) => Buffer.from(base64, 'base64').toString('latin1'))).toEqual(BAD);
  expect(dead[0].cause).toMatch(/positions \d+-\d+ \(netAmountUsd\): expected digits, found "O"/);
  const unreadable = (all) => all.filter(({ code }) => code === 'unreadable-message');
  expect(unreadable(exceptions).map(({ blocking }) => blocking)).toEqual([false, false, false]);

  const shown = exceptions.find(({ message }) => message.startsWith(dead[0].cause));
  await me.ok('retract', /lotstream retract (\w+)/.exec(shown.message)[1]);
  const left = unreadable(exceptions).filter((exception) => exception !== shown);
  expect(unreadable((await me.json('status')).exceptions)).toEqual(left);
}

test('bad messages on standard input become dead letters and exceptions, and the rest flow on', async () => {
  const me = user();
  const { code, stdout } = await me.attempt(['ingest', '-'], { input: `${MIXED.join('\n')}\n` });
  expect([code, stdout]).toEqual([2, 'standard input: 9 messages published, 3 dead letters\n']);
  await expectDeadLetters(
    me,
    [1, 5, 12].map((line) => `standard input line ${line}`),
  );
});

test('so do bad messages on the raw topic, whether serve or a run reads them', async () => {
  const me = user();
  const server = me.start(['serve', 'ingestor']);
  await eventually(() => server.stderr).toContain('partition ready');
  await bridge(me, MIXED.slice(0, 4));
  await eventually(() => server.stderr).toContain('Dead letter');
  server.child.kill('SIGKILL');
  await server.ended;
  await bridge(me, MIXED.slice(4));
  await expectDeadLetters(
    me,
    [0, 4, 11].map((offset) => `${RAW_GACT} partition 0 offset ${offset}`),
  );
});

test('a message is published while its pipe stays open, and a run does not disturb the pipe', async () => {
  const me = user();
  const pipe = me.start(['ingest', '-']);
  pipe.child.stdin.write(GOOD[0]);
  await eventually(() => me.events('pershing.gact')).toHaveLength(1);
  await me.ok('run', ...POSTING);
  pipe.child.stdin.end(GOOD.join('\n'));
  expect(await pipe.ended).toMatchObject({ code: 0, stdout: 'standard input: 10 messages published\n' });
  expect((await me.json('run')).ledgers).toMatchObject([{ gain: '64.50', loss: '12.00', balance: '350.00' }]);
});

test('a nightly file on standard input is refused, not made into dead letters', async () => {
  const me = user();
  const input = nightlyGact('2025-01-15', [{ date: '2025-01-15', amount: '1.00', usd: '1.10' }]);
  expect(await me.attempt(['ingest', '-'], { input })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Give its path instead.'),
  });
  expect(await me.events('pershing.gact.dead')).toEqual([]);
});
