import { onTestFinished, vi } from 'vitest';
import { pack } from '../../packages/streams/log/batch.js';

export const batchOf = (...values) => pack(values.map((value) => ({ key: null, value: Buffer.from(value) })));

export const topic = (name, partitions = 1) => ({ name, partitions, retentionMs: null });

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

export async function recordsOf(log, name, partition = 0, range = {}) {
  const { start, end } = await log.bounds(name, partition);
  const fetches = await collect(log.read(name, partition, { from: start, until: end, ...range }));
  return fetches.flatMap(({ records }) => records);
}

export const valuesOf = async (...where) => (await recordsOf(...where)).map(({ value }) => String(value));

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const put = (writer, name, ...values) => writer.transact((t) => t.append(name, 0, batchOf(...values)));

/** More than a writer holds back: once these appends have returned, the transaction's start is in the log. */
export async function appendPlenty(transaction, name, partition = 0) {
  for (let i = 0; i < 48; i++) await transaction.append(name, partition, batchOf(Buffer.alloc(200_000, 'x')));
}

/** Reads on in the background until the test ends. */
export function follow(log, name, partition = 0, from = 0) {
  const stop = new AbortController();
  const values = [];
  const done = (async () => {
    for await (const { records } of log.read(name, partition, { from, signal: stop.signal })) {
      for (const { value } of records) values.push(String(value));
    }
  })();
  done.catch(() => {});
  onTestFinished(() => stop.abort());
  return { values, done, stop: () => (stop.abort(), done) };
}

/** A process inside `own`, whose work only notes which partitions it has. */
export function owner(log, service = 'engine', name = 'a') {
  const stop = new AbortController();
  const held = new Set();
  const started = [];
  const work = async (partition, signal) => {
    started.push(partition);
    held.add(partition);
    await aborted(signal);
    held.delete(partition);
  };
  const done = log.own(service, name, work, stop.signal);
  const leave = () => (stop.abort(), done);
  onTestFinished(leave);
  return { held: () => [...held].sort(), started, leave };
}

export const aborted = (signal) =>
  new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener('abort', resolve)));

export const recordSchema = (...fields) =>
  JSON.stringify({ type: 'record', name: 'Entry', namespace: 'test', fields });
export const amountSchema = (scale) =>
  recordSchema({ name: 'amount', type: { type: 'bytes', logicalType: 'decimal', precision: 28, scale } });

export const engine = { service: 'engine', partition: 0 };
export const publisher = { service: 'publisher', partition: 0 };
