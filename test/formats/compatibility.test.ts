import { readFileSync, readdirSync } from 'node:fs';
import avsc from 'avsc';
import { describe, expect, test } from 'vitest';
import { topicNamed } from '../../packages/streams/events/catalogue.js';
import { FILES } from '../../packages/streams/events/ingest.js';
import { ENTRIES } from '../../packages/streams/events/journal.js';
import { schemaOf } from '../../packages/streams/events/topic.js';
import { pack } from '../../packages/streams/log/batch.js';
import { readAll } from '../../packages/streams/pipeline/index.js';
import { firm } from '../support/embedded.js';
import { fixture } from '../support/scratch.js';

const current = (topic) => JSON.parse(schemaOf(topic));

/** What the numbers and bytes of each field mean. Avro's own resolution lets a decimal change its scale. */
function meanings(schema, field = '') {
  if (Array.isArray(schema)) return schema.flatMap((branch) => meanings(branch, field));
  if (schema.fields)
    return schema.fields.flatMap(({ name, type }) => meanings(type, `${schema.name}.${name}`));
  const inner = schema.items ?? schema.values;
  if (inner) return meanings(inner, field);
  return schema.logicalType ? [[field, `${schema.logicalType} ${schema.scale ?? ''}`]] : [];
}

/** Throws unless a reader with the new schema gets from an old event what was written. */
function checkBackward(old, next) {
  const [writer, reader] = [old, next].map((schema) => avsc.Type.forSchema(schema, { wrapUnions: true }));
  reader.createResolver(writer);
  const now = new Map(meanings(next));
  for (const [field, meaning] of meanings(old))
    if (now.get(field) !== meaning) throw new Error(`${field} is no longer a ${meaning}`);
}

describe.for(readdirSync(fixture('stored')))('the schemas of release %s', (release) => {
  const released = JSON.parse(readFileSync(fixture('stored', release, 'schemas.json'), 'utf8'));
  test.for(Object.keys(released))('%s can still be read', (name) => {
    expect(() => checkBackward(released[name], current(topicNamed(name)))).not.toThrow();
  });
});

describe('the check', () => {
  const field = (schema, name) => schema.fields.find((candidate) => candidate.name === name);
  const checking = (change) => () => {
    const next = current(ENTRIES);
    change(next);
    checkBackward(current(ENTRIES), next);
  };

  test.for([
    ['a new field without a default', (s) => s.fields.push({ name: 'memo', type: 'string' }), /memo/],
    ['a renamed field', (s) => (field(s, 'account').name = 'ledger'), /ledger/],
    ['another type', (s) => (field(s, 'id').type = 'long'), /cannot read/],
    ['a lost symbol', (s) => field(s, 'kind').type.symbols.pop(), /cannot read/],
    [
      'a field that may no longer be null',
      (s) => Object.assign(field(s, 'document'), { type: 'string', default: '' }),
      /cannot read/,
    ],
    ['another scale', (s) => (field(s, 'gain').type.scale = 2), /Entry.gain is no longer a decimal 8/],
  ])('fails on %s', ([, change, message]) => {
    expect(checking(change)).toThrow(message);
  });

  test('allows a new optional field and a new symbol', () => {
    const change = (schema) => {
      schema.fields.push({ name: 'memo', type: ['null', 'string'], default: null });
      field(schema, 'kind').type.symbols.push('accrual');
    };
    expect(checking(change)).not.toThrow();
  });
});

test('an event written with an older schema is resolved, between events of the current one', async () => {
  const { pipeline, drop } = await firm();
  const older = current(FILES);
  older.fields = older.fields.filter(({ name }) => !['notices', 'dialect'].includes(name)).reverse();
  older.fields.push({ name: 'dropped', type: 'string' });
  older.fields.find(({ name }) => name === 'records').type = 'int';
  older.fields.find(({ name }) => name === 'status').type.symbols = ['refused', 'accepted'];
  const facts = { fileId: 'f', name: 'März.csv', status: 'accepted', form: 'CSV', isIntraday: false };
  const counts = { delivery: null, records: 5, movements: 4, cause: null };
  const body = avsc.Type.forSchema(older).toBuffer({
    ...facts,
    ...counts,
    dataDate: 20_103,
    at: 0,
    dropped: 'x',
  });
  const id = await pipeline.log.registry.register(FILES.name, JSON.stringify(older));
  const batch = pack([{ key: 'f', value: Buffer.concat([Buffer.from([0, 0, 0, 0, id]), body]) }]);

  await drop(readFileSync(fixture('scenarios/thirds.csv')), 'before.csv');
  await pipeline.publish((_, transaction) => transaction.append(FILES.name, 0, batch));
  await drop(readFileSync(fixture('scenarios/late-row.csv')), 'after.csv');

  expect(await readAll(pipeline.log, FILES)).toEqual([
    expect.objectContaining({ name: 'before.csv' }),
    {
      ...facts,
      ...counts,
      dataDate: '2025-01-15',
      at: '1970-01-01T00:00:00.000Z',
      notices: [],
      dialect: null,
      author: null,
      overlap: null,
    },
    expect.objectContaining({ name: 'after.csv' }),
  ]);
});
