import { existsSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { Committer } from './committer.js';
import { Database } from './database.js';

const LARGE = 9 * 1024 * 1024;

function opened() {
  const path = join(scratch(), 'test.db');
  const db = new Database(path);
  db.set('journal_mode = WAL');
  db.exec('CREATE TABLE file.blobs (bytes BLOB)');
  const committer = new Committer(db);
  function write(size) {
    db.exec(`BEGIN; INSERT INTO blobs VALUES (zeroblob(${size}))`);
    committer.noteWritten(size);
    committer.commit();
  }
  return { path, db, committer, write };
}

test('a large commit reaches the database file without us, and SQLite then takes the copying back', async () => {
  const { path, db, committer, write } = opened();
  const automatic = () => db.pragma('wal_autocheckpoint');
  write(LARGE);
  expect(automatic()).toBe(0);
  await expect.poll(() => statSync(path).size, { timeout: 60_000 }).toBeGreaterThan(LARGE);
  await expect.poll(() => (write(1), automatic()), { timeout: 60_000 }).toBeGreaterThan(0);
  committer.close();
});

test('closing right after large commits leaves one whole file that nobody has open', () => {
  const { path, committer, write } = opened();
  for (const size of [LARGE, 1, LARGE]) write(size);
  committer.close();
  expect(existsSync(`${path}-wal`)).toBe(false);
  const db = new Database(path);
  expect(db.prepare('SELECT length(bytes) FROM blobs').all().flat()).toEqual([LARGE, 1, LARGE]);
  db.close();
});

test('the large commits of several files are all copied, though one of the files is deleted first', async () => {
  const [deleted, ...others] = [opened(), opened(), opened()];
  deleted.write(LARGE);
  rmSync(dirname(deleted.path), { recursive: true });
  for (const { write } of others) write(LARGE);
  for (const { path } of others)
    await expect.poll(() => statSync(path).size, { timeout: 60_000 }).toBeGreaterThan(LARGE);
  for (const { committer } of [deleted, ...others]) committer.close();
  expect(existsSync(deleted.path)).toBe(false);
});
