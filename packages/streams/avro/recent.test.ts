import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cursor } from './cursor.js';
import * as a from './types.js';

test('repeated strings come back as written, even those that share a slot or did not fit at first', () => {
  const type = a.array(a.repeatedString());
  const alike = fc.tuple(fc.string({ unit: 'grapheme', maxLength: 2 }), fc.nat(70));
  const texts = fc.array(alike.map(([start, length]) => start + 'x'.repeat(length)));
  fc.assert(
    fc.property(texts, fc.nat(200), (values, room) => {
      type.write(new Cursor(Buffer.alloc(room), 0), [...values, ...values]);
      const [ours, plain] = [new Cursor(Buffer.alloc(8192), 0), new Cursor(Buffer.alloc(8192), 0)];
      type.write(ours, values.toReversed());
      a.array(a.string).write(plain, values.toReversed());
      expect(ours.buffer.subarray(0, ours.at)).toEqual(plain.buffer.subarray(0, plain.at));
      expect(type.read(new Cursor(ours.buffer.subarray(0, ours.at), 0))).toEqual(values.toReversed());
    }),
    { seed: 8, numRuns: 300 },
  );
});

test('dates that share a slot are told apart', () => {
  const [type, dates] = [a.array(a.date), ['1970-01-01', '1981-03-20', '1958-10-15', '1970-01-01']];
  const cursor = new Cursor(Buffer.alloc(64), 0);
  type.write(cursor, dates);
  expect(type.read(new Cursor(cursor.buffer, 0))).toEqual(dates);
});
