import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newLog, serve } from '../../../../test/faults/stage.js';
import { POSTING } from '../../../../test/support/cli.js';
import { freshPrefix, kafka, openTestLog, ownKafka } from '../../../../test/support/kafka.js';
import { batchOf, engine, eventually, follow, put, topic, valuesOf } from '../../../../test/support/log.js';
import { fixture } from '../../../../test/support/scratch.js';
import { killLocalServer, restartLocalServer } from '../../../local-kafka/index.js';
import { UnavailableError } from '../log.js';
import { AT, ATTRIBUTES } from './record-batch.js';

/** Cuts the last marker off a stopped broker's partition. Its coordinator still has the transaction as complete. */
function loseLastMarker(dir, partition) {
  const path = join(dir, 'broker-1/data', partition, `${'0'.repeat(20)}.log`);
  const bytes = readFileSync(path);
  let last = 0;
  for (let at = 0; at < bytes.length; at += AT.leaderEpoch + bytes.readInt32BE(at + AT.length)) last = at;
  expect(bytes.readInt16BE(last + AT.attributes) & ATTRIBUTES.control).toBeTruthy();
  truncateSync(path, last);
}

describe.skipIf(!kafka)('a transaction that a restarted broker has left hanging', () => {
  const own = ownKafka();

  // One restart serves all the cases, as it takes long.
  test(
    'is named to readers, and ended by writers as the coordinator recorded it',
    { timeout: 600_000 },
    async () => {
      const warnings = [];
      const logger = { warn: (message) => warnings.push(message) };
      async function written(commits) {
        const topicPrefix = freshPrefix();
        const open = (more) =>
          openTestLog({ brokers: own.brokers, registry: own.registry, topicPrefix, logger, ...more });
        const log = await open();
        await log.ensureTopics([topic('a'), topic('b')]);
        const writer = await log.writer(engine);
        const outcome = writer.transact(async (t) => {
          await t.append('a', 0, batchOf('first'));
          await eventually(async () => expect((await log.bounds('a', 0)).end).toBe(1));
          if (!commits) throw new Error('abort');
        });
        await (commits ? outcome : expect(outcome).rejects.toThrow('abort'));
        await valuesOf(log, 'a');
        return { open, log, writer, partition: `${topicPrefix}a-0` };
      }
      const [committed, aborted, raced, survivor] = await Promise.all([true, false, true, true].map(written));
      const books = newLog(own);
      const me = books.machine();
      const { entries } = await me.json('run', fixture('scenarios/five-rows.csv'), ...POSTING);
      const [{ partition }] = await me
        .events('gl.runs')
        .then((runs) => runs.filter((run) => run.entries > 0));

      await killLocalServer({ ...own, server: 1 });
      for (const each of [committed, aborted, raced, survivor]) loseLastMarker(own.dir, each.partition);
      loseLastMarker(own.dir, `${books.prefix}gl.entries-${partition}`);
      await restartLocalServer({ ...own, server: 1 });

      const reader = await committed.open();
      const follower = follow(reader, 'a');
      const hangs = /lotstream.engine.0 hangs on \S+a partition 0 from offset 0.*Kafka recorded its commit/;
      await expect(valuesOf(reader, 'a')).rejects.toThrow(hangs);
      await eventually(() => expect(warnings).toContainEqual(expect.stringMatching(hangs)));
      expect(follower.values).toEqual([]);

      const abortOne = async (writer) => {
        const failing = writer.transact(async (t) => {
          await t.append('a', 0, batchOf('lost'));
          await t.append('a', 0, batchOf(Buffer.alloc(2_000_000)));
        });
        await expect(failing).rejects.toThrow();
      };
      await abortOne(await (await committed.open()).writer(engine));
      await eventually(() => expect(follower.values).toEqual(['first']));

      await put(await (await aborted.open()).writer(engine), 'a', 'second');
      expect(await valuesOf(aborted.log, 'a')).toEqual(['second']);

      const rivals = await Promise.all([1, 2, 3, 4].map(() => raced.open()));
      await Promise.all(rivals.map((rival) => rival.writer(engine)));
      expect(await valuesOf(raced.log, 'a')).toEqual(['first']);

      await expect(put(survivor.writer, 'b', 'next')).rejects.toThrow(UnavailableError);
      await survivor.log.writer(engine);
      expect([await valuesOf(survivor.log, 'a'), await valuesOf(survivor.log, 'b')]).toEqual([['first'], []]);

      // No service reads gl.entries while all is well, and this one is not even its writer.
      expect((await me.attempt(['status'])).stderr).toMatch(/journal-writer.\d hangs on \S+gl.entries/);
      const server = await serve(me, ['ingestor']);
      await eventually(() => expect(server.stderr).toContain('It is now ended as Kafka recorded it: commit'));
      expect(await me.journal()).toEqual(entries);
    },
  );
});
