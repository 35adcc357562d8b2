import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import * as a from '../avro/index.js';
import { Database } from '../sqlite/index.js';
import { DamagedStoreError, StoreSlots } from './index.js';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const contentOf = (store, prefix = '') => [...store.scan(prefix, a.string)];

function rowCounts({ path }) {
  const db = new Database(path);
  const counts = db.prepare('SELECT (SELECT count(*) FROM leaves), (SELECT count(*) FROM blobs)').get();
  db.close();
  return counts;
}

test('a store is a sorted map, whatever its keys hold and however it is committed and opened again', () => {
  const prefix = fc.string({ unit: fc.constantFrom('a', 'b', '\0', '😀', '😁', 'Ａ'), maxLength: 2 });
  const step = fc.record({
    kind: fc.constantFrom('put', 'put', 'putLazily', 'delete', 'clear', 'commit', 'reopen'),
    prefix,
    count: fc.nat(120),
    length: fc.constantFrom(0, 10, 200, 766, 767, 2000),
  });
  const slots = new StoreSlots(scratch(), 'map', 1);
  const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
    let [store, model, committed] = [slots.open({ fresh: true }), new Map(), new Map()];
    const expected = (start) =>
      [...model].filter(([key]) => key.startsWith(start)).sort(([x], [y]) => (x < y ? -1 : 1));
    try {
      for (const [n, { kind, prefix, count, length }] of steps.entries()) {
        for (const key of range(count).map((i) => prefix + (i || ''))) {
          const value = (n + key).repeat(length).toWellFormed().slice(0, length).toWellFormed();
          if (kind.startsWith('put')) store[kind](key, a.string, model.set(key, value).get(key));
          if (kind === 'delete') [store, model].forEach((each) => each.delete(key));
        }
        if (kind === 'clear') {
          store.clear(prefix);
          for (const [key] of expected(prefix)) model.delete(key);
        } else if (kind === 'commit') {
          store.commit();
          committed = new Map(model);
        } else if (kind === 'reopen') {
          store.close();
          [store, model] = [slots.open(), new Map(committed)];
        }
        expect(store.get(prefix, a.string)).toBe(model.get(prefix));
        expect(store.hasAny(prefix)).toBe(expected(prefix).length > 0);
      }
      expect(JSON.stringify(contentOf(store))).toBe(JSON.stringify(expected('')));
      store.clear('');
      store.commit();
      expect(rowCounts(store)).toEqual([1, 0]);
    } finally {
      store.close();
    }
  });
  fc.assert(property, { numRuns: 15 });
});

test('a store larger than its cache keeps what was committed, and nothing else', () => {
  const slots = new StoreSlots(scratch(), 'large', 1);
  const keys = range(40_000).map((i) => `${i % 7}/${i}`);
  let store = slots.open();
  for (const key of keys) store.putLazily(key, a.string, key);
  store.clear('3/');
  store.commit();
  for (const key of keys) store.put(key, a.string, 'never committed');
  store.close();
  store = slots.open();
  const kept = keys.filter((key) => !key.startsWith('3/')).sort();
  expect(contentOf(store).join()).toBe(kept.map((key) => [key, key]).join());
  store.close();
});

test('no damage makes a store hide or change a value, though opening it reads none', () => {
  const slots = new StoreSlots(scratch(), 'books', 1);
  const values = range(200).map((i) => [`key${1000 + i}`, 'v'.repeat(i % 50 === 0 ? 1000 : 5) + i]);
  const store = slots.open();
  for (const [key, value] of values) store.put(key, a.string, value);
  store.commit();
  store.close();
  const sound = readFileSync(store.path);
  // SQLite's own structure lies at the two ends of each page.
  const places = range(sound.length / 16_384).flatMap((page) =>
    range(40).map((i) => 16_384 * page + (i < 20 ? i : 16_384 - 3 * (40 - i))),
  );
  let refused = 0;
  for (const at of places) {
    rmSync(`${store.path}.damaged`, { force: true });
    writeFileSync(store.path, Buffer.from(sound).fill(sound[at] ^ 1, at, at + 1));
    for (const reader of slots.snapshots()) {
      try {
        expect(values.filter(([key, value]) => reader.get(key, a.string) !== value)).toEqual([]);
      } catch (error) {
        if (!(error instanceof DamagedStoreError)) throw error;
        refused++;
      }
      reader.close();
    }
  }
  expect(refused).toBeGreaterThan(20);
});
