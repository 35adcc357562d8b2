import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../../../test/support/scratch.js';
import * as a from '../avro/index.js';
import { StoreSlots } from './slots.js';

/** What a store of format 1 with two values still holds after `harm` is done to its bytes. */
function reopened(harm, format = 1) {
  const dir = scratch();
  const store = new StoreSlots(dir, 'books', 1).open();
  for (const key of ['first', 'second']) store.put(key, a.long, 7);
  store.commit();
  store.close();
  const bytes = readFileSync(store.path);
  harm(bytes);
  writeFileSync(store.path, bytes);

  const again = new StoreSlots(dir, 'books', format).open();
  const values = ['first', 'second'].map((key) => again.get(key, a.long));
  again.put('third', a.long, 7);
  again.commit();
  again.close();
  return values;
}

const EMPTY = [undefined, undefined];

test('a sound store keeps its values', () => {
  expect(reopened(() => undefined)).toEqual([7, 7]);
});

test('a store of another format starts afresh', () => {
  expect(reopened(() => undefined, 2)).toEqual(EMPTY);
});

test.for([
  ['the name of a column', (bytes) => (bytes[bytes.indexOf('low BLOB')] ^= 1)],
  ['the header, which would make it read-only', (bytes) => (bytes[18] ^= 1)],
])('a store starts afresh after a bit flips in %s', ([, harm]) => {
  expect(reopened(harm)).toEqual(EMPTY);
});

test('damage that a reader meets makes the next owner start afresh, and no reader uses the store meanwhile', () => {
  const slots = new StoreSlots(scratch(), 'books', 1);
  const store = slots.open();
  store.put('first', a.long, 7);
  store.commit();
  store.close();
  const bytes = readFileSync(store.path);
  bytes[bytes.indexOf('first')] ^= 1;
  writeFileSync(store.path, bytes);

  const [reader] = slots.snapshots();
  expect(() => reader.get('first', a.long)).toThrow(/is damaged \(a leaf fails its checksum\)/);
  reader.close();
  expect([...slots.snapshots()]).toEqual([]);
  const owner = slots.open();
  expect(owner.keys('')).toEqual([]);
  owner.close();
});
