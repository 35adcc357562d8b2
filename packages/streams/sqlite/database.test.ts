import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import { Database } from './database.js';
import { tryLock } from './lock.js';

function withRows(count) {
  const db = new Database(join(scratch(), 'data/test.db'));
  db.set('page_size = 4096', 'journal_mode = WAL');
  db.exec('CREATE TABLE file.rows (bytes BLOB); BEGIN');
  for (let i = 0; i < count; i++) db.prepare('INSERT INTO rows VALUES (zeroblob(1000))').run();
  db.exec('COMMIT');
  return db;
}

test('closing rolls back and lets go of the file at once, though its statements are still alive', () => {
  const db = withRows(1);
  db.exec('BEGIN; DELETE FROM rows');
  db.close();
  expect(existsSync(`${db.path}-wal`)).toBe(false);
  const again = new Database(db.path, { timeoutMs: 0 });
  again.exec('BEGIN EXCLUSIVE');
  expect(again.prepare('SELECT count(*) FROM rows').get()).toEqual([1]);
  again.close();
});

test('a read-only connection cannot write, and creates no file', () => {
  const db = withRows(1);
  const reader = new Database(db.path, { readOnly: true });
  expect(() => reader.exec('DELETE FROM rows')).toThrow(expect.objectContaining({ code: 'SQLITE_READONLY' }));
  expect(() => new Database(`${db.path}2`, { readOnly: true })).toThrow(
    expect.objectContaining({ code: 'SQLITE_CANTOPEN' }),
  );
  reader.close();
  db.close();
});

test('damage met halfway through a query has its result code', () => {
  const db = withRows(50);
  db.close();
  writeFileSync(db.path, readFileSync(db.path).fill(7, 5 * 4096, 6 * 4096));
  const again = new Database(db.path);
  expect(() => again.prepare('SELECT * FROM rows').all()).toThrow(
    expect.objectContaining({ code: 'SQLITE_CORRUPT' }),
  );
  again.close();
});

test("a folder that it creates is its owner's alone", () => {
  const db = withRows(0);
  expect(statSync(join(db.path, '..')).mode & 0o777).toBe(0o700);
  db.close();
});

test('a lock has one holder at a time, whatever its file held', () => {
  const path = join(scratch(), 'lock');
  writeFileSync(path, 'no database'.repeat(500));
  const lock = tryLock(path);
  expect(tryLock(path)).toBeUndefined();
  lock.release();
  const next = tryLock(path);
  expect(next).toBeDefined();
  next.release();
});
