import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { POSTING, eventually } from '../support/cli.js';
import { count, hasKcat } from './kcat.js';
import { TRADES, audit, bigFile, cleanRun, newLog, serve, tripwire } from './stage.js';

describe.skipIf(!hasKcat)('kill -9 on Kafka', () => {
  test('of the ingestor and the engine in mid-file, and of the writer in mid-run, loses and doubles nothing', async () => {
    const [log, file] = [newLog(), bigFile()];
    const me = log.machine();
    mkdirSync(join(me.dir, 'inbox'));
    copyFileSync(file, join(me.dir, 'inbox/night.FT90'));
    me.configure({ drop: { dir: 'inbox', settleSeconds: 0.1 } });

    /** The broker holds a part of its output, which no reader sees. */
    async function diesHalfWay(service, topic, whenStarted = () => undefined) {
      const server = await serve(me, [service], tripwire(topic, 'in mid-send'));
      whenStarted();
      expect((await server.ended).signal).toBe('SIGKILL');
      const { hidden } = await count(log, topic);
      expect(hidden).toBeGreaterThan(0);
      expect(hidden).toBeLessThan(topic === 'pershing.ft90' ? 2 * TRADES : TRADES - 8);
      await serve(me, [service]);
    }

    await diesHalfWay('ingestor', 'pershing.ft90');
    await eventually(() => existsSync(join(me.dir, 'inbox/archive/night.FT90'))).toBe(true);
    await diesHalfWay('lot-engine', 'fx.differences');
    let run;
    await diesHalfWay('journal-writer', 'gl.entries', () => (run = me.json('run', ...POSTING)));
    const clean = await cleanRun(file);

    expect((await run).entries).toHaveLength(TRADES - 8);
    expect(await audit(log)).toEqual(clean);
    expect([clean.records, clean.differences, clean.entries].map(({ count }) => count)).toEqual([
      2 * TRADES,
      TRADES - 8,
      TRADES - 8,
    ]);
  });
});
