import avsc from 'avsc';
import { expect, test } from 'vitest';
import * as a from '../avro/index.js';
import { pack, unpack } from '../log/index.js';
import { Decoder, schemaOf } from './topic.js';

const paid = a.variant('paid', '', {
  kind: a.enumeration('Kind', ['cash', 'wire']),
  amount: a.amount,
  memo: a.optional(a.string),
  tags: a.map(a.array(a.enumeration('Tag', ['other', 'fee'], 'other'))),
});
const topic = { name: 'payments', key: '', avro: a.oneOf('Payment', '', [paid]) };

const unscaled = (number) => Buffer.from(BigInt.asUintN(64, number).toString(16).padStart(16, '0'), 'hex');
const PAID = { type: 'paid', kind: 'wire', amount: unscaled(100_000n), memo: { string: 'x' }, tags: {} };

/** Reads, with our schema, an event that was written after `change` to it. */
async function read(change, event, branch = 'lotstream.Paid') {
  const schema = JSON.parse(schemaOf(topic));
  const branches = schema.fields[0].type;
  change(Object.fromEntries(branches[0].fields.map(({ name, type }) => [name, type])), branches);
  const body = avsc.Type.forSchema(schema, { wrapUnions: true }).toBuffer({ event: { [branch]: event } });
  const [record] = unpack(pack([{ key: null, value: Buffer.concat([Buffer.of(0, 0, 0, 0, 1), body]) }]), 7);
  const decoder = new Decoder({ schema: async () => JSON.stringify(schema) }, topic, 0);
  await decoder.prepare([record]);
  return decoder.decode(record);
}

const newer = (types, branches) => {
  types.kind.symbols.unshift('cheque');
  types.memo.push('long');
  types.tags.values.items.symbols.push('tax');
  branches.unshift({ type: 'record', name: 'Refunded', fields: [] });
};

test('an event of an old kind is read, whatever symbols and branches its schema has gained', async () => {
  expect(await read(newer, { ...PAID, tags: { a: ['fee', 'tax'] } })).toEqual({
    type: 'paid',
    kind: 'wire',
    amount: 100_000n,
    memo: 'x',
    tags: { a: ['fee', 'other'] },
  });
  expect(await read(newer, { ...PAID, memo: null })).toMatchObject({ memo: null });
});

test('an event that uses a new symbol or branch halts the reader, by name', async () => {
  await expect(read(newer, { ...PAID, kind: 'cheque' })).rejects.toThrow(/offset 7 .* symbol cheque/);
  await expect(read(newer, { ...PAID, memo: { long: 1 } })).rejects.toThrow('it holds a long');
  await expect(read(newer, {}, 'lotstream.Refunded')).rejects.toThrow('it holds a lotstream.Refunded');
});

test.for([
  [2, 100_000n, 1000_0000_0000n],
  [2, -1n, -100_0000n],
  [0, 0n, 0n],
  [10, -12_800n, -128n],
])('a decimal of scale %i keeps its value: %s', async ([scale, written, amount]) => {
  for (const more of [() => undefined, newer]) {
    const change = (types, branches) => more(types, branches, (types.amount.scale = scale));
    expect(await read(change, { ...PAID, amount: unscaled(written) })).toMatchObject({ amount });
  }
});

test('a decimal with more places than ours halts the reader', async () => {
  const change = ({ amount }) => (amount.scale = 10);
  await expect(read(change, { ...PAID, amount: unscaled(1n) })).rejects.toThrow('more than our 8 places');
});
