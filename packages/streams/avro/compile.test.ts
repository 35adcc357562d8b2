import { expect, test } from 'vitest';
import { Cursor } from './cursor.js';
import * as a from './types.js';

function encoded(type, value) {
  const cursor = new Cursor(Buffer.alloc(256), 0);
  type.write(cursor, value);
  return cursor.buffer.subarray(0, cursor.at);
}

const decoded = (type, bytes) => type.read(new Cursor(bytes, 0));

test("a type that replaces half of another's codec is used as it is, inside a record too", () => {
  const shouted = { ...a.string, write: (cursor, text) => cursor.writeString(text.toUpperCase()) };
  const trimmed = { ...a.string, read: (cursor) => cursor.readString().trim() };
  const type = a.record('Outer', '', { first: a.optional(shouted), second: a.array(trimmed) });
  const bytes = encoded(type, { first: 'a ', second: [' b '] });
  expect(decoded(type, bytes)).toEqual({ first: 'A ', second: ['b'] });
});

test('a value that is cut short anywhere is refused', () => {
  const inner = a.record('Inner', '', { flag: a.boolean, amount: a.optional(a.amount) });
  const type = a.record('Outer', '', {
    inner: a.optional(inner),
    side: a.enumeration('Side', ['debit', 'credit']),
    counts: a.map(a.long),
    last: a.optional(a.record('Empty', '', {})),
  });
  const value = { inner: { flag: true, amount: -5n }, side: 'credit', counts: { read: 300 }, last: {} };
  const bytes = encoded(type, value);
  expect(decoded(type, bytes)).toEqual(value);
  for (let length = 0; length < bytes.length; length++)
    expect(() => decoded(type, bytes.subarray(0, length))).toThrow('ends early');
});

test('a symbol that an enum lacks is neither written nor read', () => {
  const type = a.record('Outer', '', { side: a.enumeration('Side', ['debit', 'credit']) });
  expect(() => encoded(type, { side: 'left' })).toThrow('Side has no symbol left');
  expect(() => decoded(type, Buffer.from([4]))).toThrow('no choice 2');
});

test("a map's key is never taken for the object's prototype", () => {
  const type = a.map(a.string);
  const value = JSON.parse('{"__proto__": "text"}');
  expect(Object.entries(decoded(type, encoded(type, value)))).toEqual([['__proto__', 'text']]);
});
