// What the fault tests on Kafka are made of: a log, processes on machines of their own, input, and the audit.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Kafka, logLevel } from 'kafkajs';
import { expect, onTestFinished } from 'vitest';
import { POSTING, eventually, jsonLines, user } from '../support/cli.js';
import { freshPrefix, kafka, kafkaFlags } from '../support/kafka.js';
import { ft90File, gactMessage } from '../support/records.js';
import { scratch } from '../support/scratch.js';
import { events, produce } from './kcat.js';

export const PARTITIONS = 2;

/** A new log. Each `machine()` is a user of it with a data folder of their own. */
export function newLog({ brokers, registry } = kafka) {
  const prefix = freshPrefix();
  const flags = [...kafkaFlags(prefix, { brokers, registry }), '--partitions', String(PARTITIONS)];
  const machine = (kafkaSettings) => {
    const me = user(flags);
    if (kafkaSettings) me.configure({ kafka: kafkaSettings });
    return me;
  };
  return { brokers, registry, prefix, machine };
}

/** For doing to a log what a careless operator might. */
export async function adminOf({ brokers }) {
  const admin = new Kafka({ brokers, logLevel: logLevel.NOTHING }).admin();
  onTestFinished(() => admin.disconnect());
  await admin.connect();
  return admin;
}

/** Options for `start` and `serve`, by which the process gets `signal` at a moment of its work on `topic`. */
export const tripwire = (topic, moment, signal = 'SIGKILL') => ({
  env: {
    NODE_OPTIONS: `--import=${new URL('tripwire.js', import.meta.url).href}`,
    TRIPWIRE: JSON.stringify({ topic, moment, signal }),
  },
});

export async function tripped(running) {
  await expect.poll(() => running.stderr, { timeout: 300_000 }).toContain('"tripped"');
  // It says so before it stops, and a SIGCONT sent in between would leave it stopped for good.
  if (running.stderr.includes('"SIGSTOP"'))
    await eventually(() => readFileSync(`/proc/${running.child.pid}/stat`, 'utf8')).toMatch(/\) T /);
}

/** Starts `serve` and waits until it listens. */
export async function serve(machine, args, options) {
  const running = machine.start(['serve', ...args, '--port', '0'], options);
  await eventually(() => running.stderr).toContain('"started"');
  const logs = () => jsonLines(running.stderr.slice(0, running.stderr.lastIndexOf('\n')));
  const { url } = logs().find(({ msg }) => msg === 'started');
  const get = (path) => fetch(url + path);
  const readiness = async () => (await get('/readyz')).json();
  /** The state of each partition that it has. */
  const states = async () => (await readiness()).partitions.map(({ state }) => state).sort();
  return Object.assign(running, { logs, get, readiness, states });
}

export const isReadyOn = (server, partitions) =>
  eventually(server.states).toEqual(Array(partitions).fill('ready'));

export const TRADES = 8000;
const texts = new Map();

const cashOf = (n) => ({
  reference: String(n).padStart(6, '0'),
  amount: n < 8 ? '900000000.00' : `-${100 + (n % 97)}.${10 + (n % 89)}`,
});

/**
 * The path of an FT90 file that takes several requests to each partition of each topic. Its trades are those of
 * eight accounts that start with `branch`, and all but each account's first make a difference.
 */
export function bigFile({ branch = '7AB', trades = TRADES, day = '2025-01-20' } = {}) {
  const name = `${branch}-${day}-${trades}.FT90`;
  const trade = (_, n) => ({
    ...cashOf(n),
    accountNumber: `${branch}00000${(n % 8) + 1}`,
    date: day,
    rate: n < 8 ? '1.1000' : `1.${n % 3 ? 12 : '07'}${10 + (n % 83)}`,
  });
  if (!texts.has(name)) texts.set(name, ft90File(day, Array.from({ length: trades }, trade)));
  const path = join(scratch(), name);
  writeFileSync(path, texts.get(name));
  return path;
}

const secondsAfterSix = (n) =>
  new Date((6 * 3600 + n) * 1000).toISOString().slice(11, 19).replaceAll(':', '');

/**
 * Like trades as GACT messages, one a line. They are a second apart, since messages of one header time have no order
 * and a later one could move a cent between those already posted.
 */
export const messages = (from, length) =>
  Array.from({ length }, (_, i) => from + i)
    .map((n) =>
      gactMessage({
        ...cashOf(n),
        accountNumber: `7AB00000${(n % 8) + 1}1`,
        date: '2025-01-20',
        at: `2025-01-20 ${secondsAfterSix(n)}`,
        usd: n < 8 ? '990000000.00' : `-${125 + (n % 97)}.${10 + (n % 83)}`,
      }),
    )
    .join('');

/** Fails if the topics hold anything twice. What is left can be compared with the audit of a clean run. */
export async function audit(log, recordTopic = 'pershing.ft90') {
  const [records, movements, outputs, entries, lines, runs] = await Promise.all(
    [recordTopic, 'fx.movements', 'fx.differences', 'gl.entries', 'gl.lines', 'gl.runs'].map((name) =>
      events(log, name),
    ),
  );
  const differences = variants(outputs, 'Difference');
  const sum = (amounts) => amounts.reduce((a, b) => a + b, 0n);
  const debits = entries.flatMap(({ lines }) => lines.map(({ debit, credit }) => debit - credit));
  const finals = runs.filter(({ request }) => request.mode === 'final');
  const totals = {
    gain: sum(entries.map(({ gain }) => gain)),
    loss: sum(entries.map(({ loss }) => loss)),
  };
  expect(sum(debits)).toBe(0n);
  expect(totals.gain - totals.loss).toBe(sum(differences.map(({ change }) => change)));
  expect(finals.reduce((n, run) => n + run.entries, 0)).toBe(entries.length);
  expect(lines.map(({ entryId, debit, credit }) => [entryId, debit - credit]).join()).toBe(
    entries.flatMap(({ id, lines }) => lines.map(({ debit, credit }) => [id, debit - credit])).join(),
  );
  once(entries, (e) => [e.id]);
  once(runs, (r) => [r.runId, r.partition]);
  return {
    ...totals,
    records: once(records, (r) => [r.fileId, r.line]),
    movements: once(variants(movements, 'Movement'), (m) => [m.fileId, m.line]),
    differences: once(
      differences,
      (d) => [d.account, d.id, d.revision],
      (d) => d.difference,
    ),
    entries: once(
      entries,
      (e) => [e.account, e.date, e.document],
      (e) => e.lines.map(({ glAccount, debit, credit }) => [glAccount, debit, credit]),
    ),
  };
}

const variants = (all, name) =>
  all.map((event) => Object.values(event)[0][`lotstream.${name}`]).filter(Boolean);

function once(all, keyOf, contentOf = () => '') {
  const contents = new Map(all.map((each) => [keyOf(each).join(), contentOf(each)]));
  expect(all.length - contents.size, 'events that are there twice').toBe(0);
  const lines = Array.from(contents, String).sort();
  return { count: all.length, digest: createHash('sha256').update(lines.join('\n')).digest('hex') };
}

const cleanRuns = new Map();

/** The audit of one undisturbed final run of these files. */
export async function cleanRun(...files) {
  const key = files.map((path) => path.split('/').at(-1)).join();
  if (!cleanRuns.has(key)) {
    const log = newLog();
    await log.machine().ok('run', ...files, ...POSTING);
    cleanRuns.set(key, await audit(log));
  }
  return cleanRuns.get(key);
}

export async function cleanMessages(length) {
  const log = newLog();
  const me = log.machine();
  await me.ok('refresh');
  await produce(log, 'pershing.gact.raw', 0, messages(0, length));
  await me.ok('run', ...POSTING);
  return audit(log, 'pershing.gact');
}
