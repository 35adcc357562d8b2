/** Writes records and files as Pershing would, for tests, samples and benchmarks. */
import { type IsoDate, isIsoDate, ordinalOf } from '../../domain/calendar/index.js';
import type { Form } from './forms/index.js';
import { type Field, OVERPUNCHES, type Value, signPosition } from './layout.js';
import type { Delivery, Fields, RecordType } from './record.js';
import { layoutOf, tablesOf } from './table.js';

export interface FileFacts {
  readonly dataDate: IsoDate;
  readonly delivery?: Delivery | null;
}

/** A field that is left out is blank. A value that its field cannot hold is a `RangeError`. */
export function encodeRecord<F extends Form, T extends RecordType<F>>(
  form: F,
  recordType: T,
  fields: Partial<Fields<F, T>>,
): string {
  const table = tablesOf(form).get(recordType);
  if (!table) throw new RangeError(`${form} has no record type ${recordType}`);
  const values = fields as Partial<Record<string, Value>>;
  const unplaced = new Set(Object.keys(values));
  const cells = Array<string>(table.size).fill(' ');
  const put = (from: number, text: string) => {
    for (let i = 0; i < text.length; i++) cells[from - 1 + i] = text.charAt(i);
  };

  for (const part of table.parts) {
    if (part.kind === 'literal') put(part.from, part.text);
    if (part.kind === 'literal' || part.kind === 'unused') continue;
    const field = part.kind === 'copy' ? part.of : part;
    const value = values[field.name] ?? false;
    unplaced.delete(field.name);
    if (value === false) continue;
    const text = print(field, String(value));
    const isInShape = !field.when || cells[field.when[0] - 1] === field.when[1];
    if (text === null || text.length > field.to - field.from + 1 || !isInShape) {
      throw new RangeError(`${field.name} of ${form} ${recordType} cannot hold the value given`);
    }
    put(part.from, text);
    const signAt = signPosition(part);
    if (signAt) put(signAt, String(value).startsWith('-') ? '-' : '+');
  }
  if (unplaced.size > 0)
    throw new RangeError(`${form} ${recordType} has no field ${[...unplaced].join(', ')}`);
  return cells.join('');
}

function print(field: Field, value: string): string | null {
  const width = field.to - field.from + 1;
  switch (field.kind) {
    case 'text':
      return /[\r\n]/.test(value) ? null : value;
    case 'flag':
      return field.word;
    case 'count':
    case 'digits':
      return /^\d+$/.test(value) ? value.padStart(width, '0') : null;
    case 'date':
      return isIsoDate(value) ? printDate(field, value) : null;
    case 'decimal':
      return printDecimal(field, value, width);
  }
}

function printDate({ format }: Field<string, 'date'>, date: IsoDate): string | null {
  if (format === 'CCYYDDD') return date.slice(0, 4) + String(ordinalOf(date)).padStart(3, '0');
  const digits = date.replaceAll('-', '');
  return format === 'CCYYMMDD' ? digits : date.startsWith('20') ? digits.slice(2) : null;
}

function printDecimal(
  { places, sign }: Field<string, 'decimal'>,
  value: string,
  width: number,
): string | null {
  const [, minus, whole, fraction = ''] = /^(-?)0*(\d*?)(?:\.(\d+))?$/.exec(value) ?? [];
  if (whole === undefined || !/\d/.test(value) || fraction.length > places || (minus && sign === 'none'))
    return null;
  const digits = (whole + fraction.padEnd(places, '0')).padStart(width, '0');
  if (sign !== 'overpunched') return digits;
  return digits.slice(0, -1) + OVERPUNCHES.charAt(Number(digits.at(-1)) + (minus ? 10 : 0));
}

/** A whole file: header, these records and a trailer that counts them, each ended by a line feed. */
export function encodeFile(form: Form, facts: FileFacts, lines: readonly string[]): string {
  return [encodeHeader(form, facts), ...lines, encodeTrailer(form, facts, lines.length), ''].join('\n');
}

export function encodeHeader(form: Form, facts: FileFacts): string {
  return envelope(form, facts, 'BOF', ` BEGINS HERE  ${american(facts.dataDate)} 22:00:00`, 'A');
}

export function encodeTrailer(form: Form, facts: FileFacts, count: number): string {
  const total = ` ENDS HERE. TOTAL DETAIL RECORDS: ${String(count).padStart(10, '0')}`;
  return envelope(form, facts, 'EOF', total, 'Z');
}

function envelope(form: Form, facts: FileFacts, opening: string, middle: string, marker: string): string {
  const { title, size, delivery } = layoutOf(form);
  const start = `${opening}      PERSHING ${title.padEnd(18)} DATA OF  ${american(facts.dataDate)} TO REMOTE XXXX`;
  const word = facts.delivery ? { refresh: 'REFRESHED', update: 'UPDATED' }[facts.delivery] : '';
  const told = delivery !== 'in the trailer' ? `   ${word}` : opening === 'EOF' ? ` ${word}` : '';
  return ((start + middle).padEnd(115) + told).padEnd(size - 1) + marker;
}

function american(date: IsoDate): string {
  return `${date.slice(5, 7)}/${date.slice(8)}/${date.slice(0, 4)}`;
}
