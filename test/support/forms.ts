import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { readPershing } from '../../packages/sources/pershing/index.js';
import { isField } from '../../packages/sources/pershing/layout.js';
import { tablesOf } from '../../packages/sources/pershing/table.js';
import { fixture } from './scratch.js';

export const sampleOf = (form) => readFileSync(fixture('forms', `${form}.dat`), 'latin1');

/** Checks records or events, in any order, against every value that FORM.expected.json gives by position. */
export function expectSampleValues(form, records) {
  const expected = JSON.parse(readFileSync(fixture('forms', `${form}.expected.json`), 'utf8'));
  const found = {};
  for (const record of records) {
    expect(record.form).toBe(form);
    const fields = tablesOf(form).get(record.recordType).parts.filter(isField);
    found[record.line] = Object.fromEntries(
      Object.keys(expected[record.line] ?? {}).map((positions) => {
        const field = fields.find(({ from, to }) => `${from}-${to}` === positions);
        return [positions, record.fields[field?.name]];
      }),
    );
  }
  expect(found).toEqual(expected);
  expect(records).toHaveLength(Object.keys(expected).length);
}

export async function* chunksOf(content, size) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function sourceOf(content, chunkSize = 65_536) {
  return {
    name: 'in',
    head: Buffer.from(content).subarray(0, 65_536),
    bytes: () => chunksOf(content, chunkSize),
  };
}

/** What a file says of itself, and all its records. A string is saved as UTF-8. */
export async function readWhole(content, chunkSize = undefined) {
  const { records, ...facts } = await readPershing(sourceOf(content, chunkSize));
  const all = [];
  for await (const some of records()) all.push(...some);
  return { ...facts, records: all };
}

/** The line with this text written over it from a 1-based position. */
export function overwrite(line, position, text) {
  return line.slice(0, position - 1) + text + line.slice(position - 1 + text.length);
}

/** Any fields that a record of this type can hold, spelled as the decoder gives them. */
export function anyFields(form, recordType) {
  const fields = tablesOf(form).get(recordType).parts.filter(isField);
  const choosers = fields.filter(({ from }) => fields.some(({ when }) => when?.[0] === from));
  const shapes = fields.flatMap(({ when }) => when?.[1] ?? []);
  const anyOf = (field) => (choosers.includes(field) ? fc.constantFrom(null, ...shapes) : anyValue(field));
  const drawn = fc.record(Object.fromEntries(fields.map((field) => [field.name, anyOf(field)])));
  return drawn.map((values) => {
    const entries = fields.map(({ name, when, or }) => {
      const isOtherShape = when && values[choosers[0].name] !== when[1];
      const isReplaced = or && values[fields.find(({ word }) => word === or).name];
      return [name, isOtherShape || isReplaced ? null : values[name]];
    });
    return Object.fromEntries(entries);
  });
}

function anyValue(field) {
  const width = field.to - field.from + 1;
  const number = fc.bigInt(0n, 10n ** BigInt(width) - 1n);
  switch (field.kind) {
    case 'flag':
      return fc.boolean();
    case 'text':
      return fc.string({ maxLength: width, size: 'max' }).map((text) => text.trim() || null);
    case 'count':
      return fc.option(number.map(Number));
    case 'digits':
      return fc.option(number.map((value) => String(value).padStart(width, '0')));
    case 'date': {
      const [min, max] = field.format === 'YYMMDD' ? ['2000', '2099-12-31'] : ['1900', '9999-12-31'];
      const moment = fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });
      return fc.option(moment.map((date) => date.toISOString().slice(0, 10)));
    }
    default:
      return fc.option(
        fc.tuple(number, fc.boolean()).map(([size, isNegative]) => decimalOf(field, size, isNegative)),
      );
  }
}

function decimalOf({ places, sign }, size, isNegative) {
  const digits = String(size).padStart(places + 1, '0');
  const minus = isNegative && size > 0n && sign !== 'none' ? '-' : '';
  return `${minus}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
