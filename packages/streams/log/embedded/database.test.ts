import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../../test/support/scratch.js';
import { LogDatabase } from './database.js';

/** As SQLite numbers them. */
const [NORMAL, FULL] = [1, 2];

test('a transaction of events is synced at its commit, also right after a registration that is not', async () => {
  const db = await LogDatabase.open(join(scratch(), 'log.db'));
  const synchronous = () => db.change('PRAGMA file.synchronous')[0];
  for (let round = 0; round < 2; round++) {
    expect(await db.register(synchronous)).toBe(NORMAL);
    const end = await db.begin();
    expect(synchronous()).toBe(FULL);
    end('COMMIT');
  }
  db.close();
});
