import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasKcat, produce } from '../faults/kcat.js';
import { PARTITIONS, isReadyOn, newLog, serve } from '../faults/stage.js';
import { POSTING, eventually, jsonLines } from '../support/cli.js';
import { gactMessage } from '../support/records.js';

const SERVICES = ['ingestor', 'lot-engine', 'journal-writer'];

describe.skipIf(!hasKcat)('three processes on Kafka', () => {
  test('turn GACT messages into a difference and post it once, even if every store is lost', async () => {
    const log = newLog();
    const [me, ...machines] = [0, 1, 2, 3].map(() => log.machine());
    const startAll = async () => {
      const servers = await Promise.all(SERVICES.map((name, i) => serve(machines[i], [name])));
      for (const server of servers) await isReadyOn(server, PARTITIONS);
      return servers;
    };
    const servers = await startAll();

    const subscriber = me.start(['events', 'fx.differences', '--follow']);
    const messages = [
      gactMessage({ date: '2025-01-02', reference: 'A1', amount: '1000.00', usd: '1100.00' }),
      gactMessage({ date: '2025-01-15', reference: 'A2', amount: '-400.00', usd: '-460.01' }),
    ];
    await produce(log, 'pershing.gact.raw', 0, messages.join(''));
    await eventually(() => subscriber.stdout).toMatch(/\n$/);
    expect(jsonLines(subscriber.stdout)).toMatchObject([
      { key: '7AB000001', value: { date: '2025-01-15', difference: '20.01', revision: 1 } },
    ]);

    const { entries } = await me.json('run', ...POSTING);
    expect(entries).toMatchObject([
      {
        lines: [
          { glAccount: '7AB000001', debit: '20.01' },
          { glAccount: '7510', credit: '20.01' },
        ],
      },
    ]);
    await eventually(async () => (await (await servers[1].get('/metrics')).text()).split('\n')).toEqual(
      expect.arrayContaining([
        'lotstream_last_run_entries{mode="final"} 1',
        'lotstream_lag{service="journal-writer",partition="1"} 0',
        'lotstream_files{status="refused"} 0',
        'lotstream_exceptions{partition="0",blocking="true"} 0',
      ]),
    );

    for (const server of servers) {
      await eventually(async () => (await server.get('/readyz')).status).toBe(200);
      server.child.kill('SIGTERM');
      const { code, stdout, stderr } = await server.ended;
      expect({ code, stdout }).toEqual({ code: 0, stdout: '' });
      expect(jsonLines(stderr).at(-1)).toMatchObject({ level: 30, name: 'lotstream', msg: 'stopped' });
    }
    // They have left their groups, so no successor has to wait for them.
    expect((await me.json('status')).services.filter(({ isRunning }) => isRunning)).toEqual([]);

    for (const { dir } of [me, ...machines])
      rmSync(join(dir, '.lotstream'), { recursive: true, force: true });
    await startAll();
    expect((await me.json('run', ...POSTING)).entries).toEqual([]);
    expect(await me.journal()).toEqual(entries);
  });
});
