import avsc from 'avsc';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  anyFields,
  expectSampleValues,
  overwrite,
  readWhole,
  sampleOf,
} from '../../../test/support/forms.js';
import { FORMS, decodeRecord, encodeRecord } from '../../sources/pershing/index.js';
import { tablesOf } from '../../sources/pershing/table.js';
import { Cursor } from '../avro/cursor.js';
import { pershingEvent, pershingTopic } from './pershing.js';
import { schemaOf } from './topic.js';

const origin = { fileId: 'f00d', dataDate: '2025-03-14', delivery: 'refresh' };
const eventOf = (form, raw) => pershingEvent(decodeRecord(form, raw, { file: 'in', line: 2 }), origin);
const avscType = (form) =>
  avsc.Type.forSchema(JSON.parse(schemaOf(pershingTopic(form))), { wrapUnions: true });

function encode(event) {
  const cursor = new Cursor(Buffer.alloc(8192), 0);
  pershingTopic(event.form).avro.write(cursor, event, undefined);
  return cursor.buffer.subarray(0, cursor.at);
}

const decode = (form, bytes) => pershingTopic(form).avro.read(new Cursor(bytes, 0));

describe.each(FORMS)('%s', (form) => {
  test('every value of the sample survives our codec and avsc', async () => {
    const type = avscType(form);
    const events = (await readWhole(sampleOf(form))).records.map((record) => pershingEvent(record, origin));
    const decoded = events.map((event) => decode(form, type.toBuffer(type.fromBuffer(encode(event)))));
    expect(pershingTopic(form).name).toBe(`pershing.${form.toLowerCase()}`);
    expect(decoded).toEqual(events);
    expectSampleValues(form, decoded);
  });

  test('any record comes back as the reader gave it', () => {
    for (const type of tablesOf(form).keys()) {
      const survives = fc.property(anyFields(form, type), (fields) => {
        const event = eventOf(form, encodeRecord(form, type, fields));
        expect(decode(form, encode(event))).toEqual(event);
      });
      fc.assert(survives, { seed: 5, numRuns: 10 });
    }
  });
});

test('another client sees decimals, dates and descriptions', () => {
  const raw = encodeRecord('FT90', 'A', { netAmount: '-2.56', tradeDate: '1970-01-11' });
  const { fields } = avscType('FT90').fromBuffer(encode(eventOf('FT90', raw)));
  expect(fields['lotstream.Ft90RecordA']).toMatchObject({
    netAmount: { bytes: Buffer.from([0xff, 0x00]) },
    tradeDate: { int: 10 },
    price: null,
  });

  const [, recordA] = JSON.parse(schemaOf(pershingTopic('FT90'))).fields.at(-1).type;
  expect(recordA.fields.find(({ name }) => name === 'netAmount')).toEqual({
    name: 'netAmount',
    doc: 'Money that changed hands',
    type: ['null', { type: 'bytes', logicalType: 'decimal', precision: 18, scale: 2 }],
    default: null,
  });
});

test('a record of an unknown type travels raw', () => {
  const raw = overwrite(encodeRecord('GMON', 'A', {}), 3, '9');
  expect(decode('GMON', encode(eventOf('GMON', raw)))).toEqual({
    ...origin,
    form: 'GMON',
    recordType: '9',
    line: 2,
    raw,
    fields: null,
  });
});
