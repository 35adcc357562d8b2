import { copyFileSync, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { journalWriter } from '../../services/journal-writer/index.js';
import { FINAL, firm, quiet } from '../support/embedded.js';
import { ledgerCsv } from '../support/records.js';
import { scratch } from '../support/scratch.js';

const day = (date) =>
  ledgerCsv([
    [date, `IN ${date}`, '100.00', '110.00'],
    [date, `OUT ${date}`, '-100.00', '-120.00'],
  ]);

test('a store that is ahead of its checkpoint halts the service, and is kept as evidence', async () => {
  const us = await firm();
  const { log } = us.pipeline;
  const name = { service: journalWriter.name, partition: 0 };
  await us.drop(day('2025-01-10'));
  await us.run();
  const before = await log.checkpoint(name);
  await us.run(FINAL);
  await (await log.writer(name)).transact(async (t) => t.checkpoint(before));

  for (let tries = 0; tries < 2; tries++)
    await expect(us.run(FINAL)).rejects.toThrow(/checkpoint is back at \d+.*"The log has been rolled back"/);
  expect(await us.journal()).toHaveLength(1);
});

test('a store from after a backup is built again on the restored log, with a warning', async () => {
  const [dir, backup] = [scratch(), scratch()];
  for (const date of ['2025-01-10', '2025-01-11']) {
    const us = await firm({ dir });
    await us.drop(day(date));
    await us.run(FINAL);
    await us.close();
    if (date === '2025-01-10') cpSync(dir, backup, { recursive: true });
  }
  for (const suffix of ['-wal', '-shm']) rmSync(join(dir, `log.db${suffix}`), { force: true });
  copyFileSync(join(backup, 'log.db'), join(dir, 'log.db'));

  const warn = vi.fn();
  const restored = await firm({ dir, logger: { ...quiet, warn } });
  expect((await restored.run(FINAL)).entries).toEqual([]);
  expect(warn).toHaveBeenCalledWith(expect.anything(), expect.stringContaining('as after a restore'));
});
