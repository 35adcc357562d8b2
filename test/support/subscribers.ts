import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { LEDGER_ROWS } from '../../packages/streams/events/ingest.js';
import { connect } from '../../packages/streams/log/connect.js';
import { Pipeline } from '../../packages/streams/pipeline/index.js';
import { subscribe } from '../../packages/subscribe/index.js';
import { start } from './cli.js';
import { quiet } from './embedded.js';
import { root, scratch } from './scratch.js';

const ROW = {
  ...{
    fileId: 'f',
    line: 2,
    currency: 'KWD',
    date: '2025-01-02',
    amount: 150_000_000n,
    baseAmount: 490_000_000n,
  },
  ...{ rate: null, voided: false, posted: true, reference2: null, description: null, raw: '' },
  ...{ balance: null, leftOut: null },
};

async function collect(messages) {
  const all = [];
  for await (const message of messages) all.push(message);
  return all;
}

const documentsOf = (messages) => messages.map(({ value }) => value.document).sort();

/** What `subscribe` must do on either log. `addressOf()` gives what a fresh log needs beside its data folder. */
export function subscribersOn(addressOf) {
  const fresh = () => ({ data: scratch(), ...addressOf() });

  /** Rows are put on two partitions by turns. `beforeCommit` runs once they have been sent. */
  async function publisher(address) {
    const log = await connect(address, quiet);
    onTestFinished(() => log.close());
    const pipeline = await Pipeline.open({ log, dataDir: address.data, logger: quiet, partitions: 2 });
    const rows = await pipeline.channel(LEDGER_ROWS);
    return (documents, { beforeCommit, ...fields } = {}) =>
      pipeline.publish(async (outbox) => {
        documents.forEach((document, i) =>
          outbox.putOn(rows, i % 2, `A${i % 2}`, { ...ROW, account: `A${i % 2}`, document, ...fields }),
        );
        await outbox.flush();
        await beforeCommit?.();
      });
  }

  const readRows = (address, options) =>
    collect(subscribe('ledger.rows', { ...address, follow: false, ...options }));

  test('events come with their place and key, and amounts with the places of their currency', async () => {
    const address = fresh();
    const publish = await publisher(address);
    await publish(['D1']);
    await publish(['D2'], { currency: 'XAU' });
    const [first, second] = await readRows(address, { places: { XAU: 4 } });
    const value = { ...ROW, account: 'A0', document: 'D1', amount: '1.500', baseAmount: '4.90' };
    expect(first).toEqual({ partition: 0, offset: expect.any(Number), key: 'A0', value });
    expect(second.value.amount).toBe('1.5000');
  });

  test('a follower may start before the log, and sees only what is committed', async () => {
    const address = fresh();
    const seen = [];
    const following = (async () => {
      for await (const message of subscribe('ledger.rows', address)) if (seen.push(message) === 4) break;
    })();
    const publish = await publisher(address);
    await publish(['D1', 'D2']);
    await expect(
      publish(['X1', 'X2'], { beforeCommit: () => Promise.reject(new Error('given up')) }),
    ).rejects.toThrow('given up');
    await publish(['D3', 'D4']);
    await following;
    expect(documentsOf(seen)).toEqual(['D1', 'D2', 'D3', 'D4']);
    expect(await readRows(address)).toEqual(seen.sort((a, b) => a.partition - b.partition));
  });

  test('it resumes after the offsets given, and reads other partitions from their start', async () => {
    const address = fresh();
    const publish = await publisher(address);
    await publish(['D1', 'D2']);
    const next = Object.fromEntries(
      (await readRows(address)).map(({ partition, offset }) => [partition, offset + 1]),
    );
    expect(await readRows(address, { from: next })).toEqual([]);
    await publish(['D3', 'D4']);
    expect(documentsOf(await readRows(address, { from: next }))).toEqual(['D3', 'D4']);
    expect(documentsOf(await readRows(address, { from: { 0: next[0] } }))).toEqual(['D2', 'D3', 'D4']);
    expect(await readRows(address, { from: 'end' })).toEqual([]);
  });

  test.for([true, false])('an offset past the end is an error, not silence (follow: %s)', async (follow) => {
    const address = fresh();
    await (
      await publisher(address)
    )(['D1']);
    await expect(readRows(address, { from: { 0: 1000 }, follow })).rejects.toThrow(
      /ledger.rows partition 0.* 1000/,
    );
  });

  test.for(['break', 'stop.abort()', 'throw new Error()'])(
    'after %s, nothing keeps the process alive',
    async (leave) => {
      const address = fresh();
      await (
        await publisher(address)
      )(['D1']);
      const script = `
      import { subscribe } from 'lotstream/events';
      const stop = new AbortController();
      try {
        for await (const { value } of subscribe('ledger.rows', { ...${JSON.stringify(address)}, signal: stop.signal })) {
          console.log(value.document);
          ${leave};
        }
      } catch {}`;
      const running = start(['--eval', script], {
        program: '--input-type=module',
        cwd: join(root, 'examples'),
      });
      expect(await running.ended).toMatchObject({ code: 0, stdout: 'D1\n', stderr: '' });
    },
  );
}
