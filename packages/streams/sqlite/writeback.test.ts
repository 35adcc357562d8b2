import { readdirSync, readlinkSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { Writeback } from './writeback.js';

const LARGE = 5 * 1024 * 1024;

const timesOpen = (path) =>
  readdirSync('/proc/self/fd').filter((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`) === path;
    } catch {
      return false; // It was the listing's own.
    }
  }).length;

test.runIf(process.platform === 'linux')(
  'only a large transaction is synced ahead, one sync at a time',
  async () => {
    const path = join(realpathSync(scratch()), 'test.db-wal');
    const writeback = new Writeback(path);
    writeback.noteWritten(LARGE); // There is no file yet.
    writeFileSync(path, 'frames');
    for (let commits = 0; commits < 10; commits++) {
      writeback.noteWritten(LARGE / 5);
      writeback.noteCommitted();
    }
    expect(timesOpen(path)).toBe(0);
    writeback.noteWritten(LARGE);
    writeback.noteWritten(LARGE);
    expect(timesOpen(path)).toBe(1);
    await expect.poll(() => timesOpen(path), { timeout: 60_000 }).toBe(0);
  },
);
