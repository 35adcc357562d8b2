import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anyFields, expectSampleValues, readWhole, sampleOf } from '../../../test/support/forms.js';
import { formDocs } from './docs.js';
import { FORMS, decodeGactMessage, decodeRecord, encodeFile, encodeRecord } from './index.js';
import { isField, signPosition } from './layout.js';
import { tablesOf } from './table.js';

const place = { file: 'in', line: 1 };

test('there are 22 forms, and 60 detail record types in 18 layouts', () => {
  const twins = ['CAPT', 'PTL1', 'RDM2', 'SETF'];
  const layouts = FORMS.filter((form) => !twins.includes(form));
  const types = layouts.flatMap((form) => [...tablesOf(form).keys()]).filter((type) => type !== 'message');
  expect([FORMS.length, layouts.length, types.length]).toEqual([22, 18, 60]);
});

describe.each(FORMS)('%s', (form) => {
  const tables = [...tablesOf(form)];

  test('every position of every record is declared exactly once', () => {
    for (const [type, { size, parts }] of tables) {
      const shapes = new Set(parts.flatMap(({ when }) => when?.[1] ?? []));
      for (const shape of shapes.size > 0 ? shapes : [null]) {
        const positions = parts
          // A flag is a second reading of its date's positions.
          .filter(({ kind, when }) => kind !== 'flag' && (!when || when[1] === shape))
          .flatMap((part) => [...range(part.from, part.to), signPosition(part) ?? []].flat());
        expect(
          positions.toSorted((a, b) => a - b),
          type,
        ).toEqual(range(1, size));
      }
    }
  });

  test('fields have distinct names, and pictures that the readers can take', () => {
    const widths = { count: [1, 9], digits: [1, 9], decimal: [2, 18], text: [1, 80], flag: [1, 8] };
    for (const [, { parts }] of tables) {
      const fields = parts.filter(isField);
      expect(new Set(fields.map(({ name }) => name)).size).toBe(fields.length);
      for (const { name, kind, from, to, format } of fields) {
        const [least, most] = widths[kind] ?? [format.length, format.length];
        expect(name).toMatch(/^[a-z][A-Za-z0-9]+$/);
        expect(range(least, most), name).toContain(to - from + 1);
      }
    }
  });

  test('the sample gives every expected value', async () => {
    const file = await readWhole(sampleOf(form));
    expect(file).toMatchObject({ form, dataDate: '2025-03-14' });
    expectSampleValues(form, file.records);
  });

  test('stored raw text decodes to the same record', async () => {
    let key = null;
    for (const record of (await readWhole(sampleOf(form))).records) {
      expect(decodeRecord(form, record.raw, { file: 'in', line: record.line }, key)).toEqual(record);
      key = record.key;
    }
  });

  test('any fields survive encoding and decoding', () => {
    for (const [type] of tables) {
      const survives = fc.property(anyFields(form, type), (fields) => {
        expect(decodeRecord(form, encodeRecord(form, type, fields), place)).toMatchObject({
          recordType: type,
          fields,
        });
      });
      fc.assert(survives, { seed: 5, numRuns: 25 });
    }
  });

  test('a file that we write is read as its form', async () => {
    const lines = tables.filter(([type]) => type !== 'message').map(([type]) => encodeRecord(form, type, {}));
    const file = await readWhole(encodeFile(form, { dataDate: '2024-02-29' }, lines));
    expect(file).toMatchObject({ form, kind: 'file', dataDate: '2024-02-29' });
    expect(file.records.map(({ raw }) => raw)).toEqual(lines);
  });
});

test('the nightly records A and B are the intraday message less its header', async () => {
  const message = sampleOf('GACT').slice(0, 1667);
  const nightly = encodeFile('GACT', { dataDate: '2025-03-14' }, [
    message.slice(167, 917),
    message.slice(917),
  ]);
  const [a, b] = (await readWhole(nightly)).records;
  expect(nightly).toContain('GLOBAL ACTIVITY');
  expect([a.recordType, b.recordType, a.key, b.key]).toEqual(['A', 'B', '7AB000001', '7AB000001']);
  expect(decodeGactMessage(message, place).fields).toEqual({
    headerIbdNumber: '7AB',
    destinationId: 'XY1',
    messageDate: '2025-03-14',
    messageTime: '060001',
    messageSubseconds: '000001',
    datamartTransactionId: null,
    sourceProgram: null,
    ...a.fields,
    ...b.fields,
  });
});

test('a reference page gives the positions, name and type of a field', () => {
  const docs = formDocs();
  expect(docs.size).toBe(23);
  expect(docs.get('docs/forms/FT90.md')).toContain('| 197-214, sign 215 | `netAmount` | decimal(18, 2) |');
  expect(docs.get('docs/forms/README.md')).toContain('[CAPT](CAPT.md)');
});

function range(from, to) {
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}
