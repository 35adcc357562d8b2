import { expect, test } from 'vitest';
import * as a from '../avro/index.js';
import { BatchBuilder, pack, unpack } from '../log/index.js';
import { Decoder, encoderFor, schemaOf } from './topic.js';

const tags = a.array(a.string);
const topicWith = (last) => ({
  name: 'payments',
  key: '',
  avro: a.record('Payment', '', {
    payee: a.repeatedString(),
    count: a.long,
    memo: a.optional(a.string),
    amount: a.amount,
    date: a.optional(a.date),
    tags: last,
  }),
});
const PAYMENT = { payee: 'Acme', count: 3, memo: null, amount: 1250n, date: null, tags: ['fee'] };

async function setUp(topic) {
  const registry = { register: async () => 1, schema: async () => schemaOf(topic) };
  const builder = new BatchBuilder();
  builder.add(null, PAYMENT, await encoderFor(registry, topic));
  const records = unpack(builder.take());
  const decoder = new Decoder(registry, topic, 0);
  await decoder.prepare(records);
  decoder.decode(records[0]);
  return { decoder, whole: records[0].value };
}

/** A record that ends after `length` bytes, where the batch goes on with the very bytes that it lacks. */
function cutShort(whole, length) {
  const { bytes } = pack([{ key: null, value: whole }]);
  return Object.assign(unpack({ bytes })[0], { valueEnd: bytes.length - whole.length + length });
}

test('a record that is cut short is never completed from the bytes after it', async () => {
  const { decoder, whole } = await setUp(topicWith(tags));
  expect(decoder.decode(cutShort(whole, whole.length))).toEqual(PAYMENT);
  for (let length = 5; length < whole.length; length++)
    expect(() => decoder.decode(cutShort(whole, length))).toThrow('the value ends early');
});

test('the same holds for the fields before one that is left unread', async () => {
  const { decoder, whole } = await setUp(topicWith(a.unread(tags)));
  for (let length = 5; length < whole.indexOf('fee') - 2; length++)
    expect(() => decoder.decode(cutShort(whole, length))).toThrow('the value ends early');
});

test('a record with bytes after its last field is refused, and its neighbours are read', async () => {
  const { decoder, whole } = await setUp(topicWith(tags));
  const values = [whole, Buffer.concat([whole, Buffer.of(0)]), whole];
  const [before, long, after] = unpack(pack(values.map((value) => ({ key: 'Acme', value }))));
  expect(() => decoder.decode(long)).toThrow('offset 1 cannot be decoded: bytes are left over');
  expect([before, after].map((record) => decoder.decode(record))).toEqual([PAYMENT, PAYMENT]);
});
