import avsc from 'avsc';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { topicNamed, topicNames } from '../../packages/streams/events/catalogue.js';
import { Decoder, encoderFor, schemaOf } from '../../packages/streams/events/topic.js';
import { BatchBuilder, pack, unpack } from '../../packages/streams/log/batch.js';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { scratch } from '../support/scratch.js';

const DAY_MS = 86_400_000;

// Each value is drawn in two spellings: `ours`, and `theirs` for avsc, which knows no logical types.
const same = (arbitrary) => arbitrary.map((value) => ({ ours: value, theirs: value }));
const both = (pairs, build) => ({
  ours: build((key) => pairs[key].ours),
  theirs: build((key) => pairs[key].theirs),
});
const objectOf = (pairs) =>
  both(pairs, (at) => Object.fromEntries(Object.keys(pairs).map((key) => [key, at(key)])));

const anyText = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary', maxLength: 70, size: 'max' }),
  fc.constantFrom('Zażółć', '円', 'é'.repeat(40), 'x'.repeat(64), '💶'.repeat(600)),
);

const PRIMITIVES = {
  null: fc.constant(null),
  boolean: fc.boolean(),
  int: fc.integer(),
  long: fc.integer({ min: -(2 ** 51), max: 2 ** 51 }),
  string: anyText,
};

function anyDecimal({ precision, scale }) {
  const most = 10n ** BigInt(precision) - 1n;
  const nearPowerOfTwo = fc.tuple(fc.bigInt(0n, 126n), fc.bigInt(-1n, 1n), fc.constantFrom(1n, -1n));
  const edges = nearPowerOfTwo.map(([bits, step, sign]) => (sign * ((1n << bits) + step)) % (most + 1n));
  return fc.oneof(fc.bigInt(-most, most), edges).map((unscaled) => {
    let length = 1;
    while (BigInt.asIntN(8 * length, unscaled) !== unscaled) length++;
    const hex = BigInt.asUintN(8 * length, unscaled)
      .toString(16)
      .padStart(2 * length, '0');
    const digits = String(unscaled)
      .replace('-', '')
      .padStart(scale + 1, '0');
    const text =
      (unscaled < 0n ? '-' : '') +
      (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
    return { ours: precision === 38 ? unscaled : text, theirs: Buffer.from(hex, 'hex') };
  });
}

function anyOf(schema, named) {
  if (typeof schema === 'string') return named.get(schema) ?? same(PRIMITIVES[schema]);
  if (Array.isArray(schema)) return fc.oneof(...schema.map((branch) => anyBranch(branch, named)));
  if (schema.logicalType === 'decimal') return anyDecimal(schema);
  if (schema.logicalType === 'date') {
    const days = fc.integer({ min: -25_567, max: 2_932_896 });
    return days.map((theirs) => ({ ours: new Date(theirs * DAY_MS).toISOString().slice(0, 10), theirs }));
  }
  if (schema.logicalType === 'timestamp-millis')
    return fc
      .integer({ min: 0, max: 2 ** 45 })
      .map((theirs) => ({ ours: new Date(theirs).toISOString(), theirs }));
  if (schema.type === 'array')
    return fc
      .array(anyOf(schema.items, named), { maxLength: 3 })
      .map((items) => both(items, (at) => items.map((_, i) => at(i))));
  if (schema.type === 'map')
    return fc
      .dictionary(
        anyText.map((key) => `k${key}`),
        anyOf(schema.values, named),
        { maxKeys: 3 },
      )
      .map(objectOf);
  const fields = schema.fields?.map(({ name, type }) => [name, anyOf(type, named)]);
  named.set(
    schema.name,
    fields ? fc.record(Object.fromEntries(fields)).map(objectOf) : same(fc.constantFrom(...schema.symbols)),
  );
  return named.get(schema.name);
}

function anyBranch(schema, named) {
  const name = schema.name ?? schema.type ?? schema;
  const arbitrary = anyOf(schema, named);
  const label = named.has(name) ? `${named.namespace}.${name}` : name;
  return arbitrary.map(({ ours, theirs }) => ({
    ours,
    theirs: theirs === null ? null : { [label]: theirs },
  }));
}

/** Our side has no wrapper around an event of several kinds, and tells a Pershing record by its `recordType`. */
function anyEvent(schema) {
  return anyOf(schema, Object.assign(new Map(), { namespace: schema.namespace })).map(({ ours, theirs }) => {
    if (!theirs.fields) return { ours: ours.event ?? ours, theirs };
    const recordType = /Record(.+)$/.exec(Object.keys(theirs.fields)[0])?.[1] ?? 'message';
    return { ours: { ...ours, recordType }, theirs: { ...theirs, recordType } };
  });
}

test.for(topicNames())('our codec and avsc agree both ways on %s', async (name) => {
  const topic = topicNamed(name);
  const schema = JSON.parse(schemaOf(topic));
  const type = avsc.Type.forSchema(schema, { wrapUnions: true });
  const log = await openEmbeddedLog(scratch());
  onTestFinished(() => log.close());
  const { registry } = log;
  const [encode, decoder] = [await encoderFor(registry, topic), new Decoder(registry, topic, 0)];
  const header = Buffer.from([0, 0, 0, 0, await registry.register(name, schemaOf(topic))]);
  const recordOf = (value) => unpack(pack([{ key: null, value }]))[0];
  await decoder.prepare([recordOf(header)]);

  const agree = ({ ours, theirs }) => {
    const fromAvsc = Buffer.concat([header, type.toBuffer(theirs)]);
    const builder = new BatchBuilder();
    builder.add(null, ours, encode);
    expect(unpack(builder.take())[0].value.toString('hex')).toBe(fromAvsc.toString('hex'));
    expect(decoder.decode(recordOf(fromAvsc))).toEqual(ours);
  };
  fc.assert(fc.property(anyEvent(schema), agree), {
    seed: 1,
    numRuns: name.startsWith('pershing') ? 60 : 200,
  });
});
