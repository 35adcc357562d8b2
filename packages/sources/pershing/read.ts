import type { IsoDate } from '../../domain/calendar/index.js';
import { InputError } from '../../domain/errors/index.js';
import type { Source } from '../input/index.js';
import { isBlank } from './align.js';
import { opening } from './charset.js';
import { type Decode, detailDecoder, messageDecoder } from './decode.js';
import { Envelope, dataDateOf, deliveryOf, formOf, isTrailer } from './envelope.js';
import { MESSAGE_SIZE } from './forms/gact.js';
import type { Form } from './forms/index.js';
import { LineSplitter, MAX_LINE_LENGTH, checkLimit } from './lines.js';
import { startsWithMessage } from './recognize.js';
import type { Delivery, GactMessage, PershingRecord } from './record.js';
import { layoutOf } from './table.js';

export interface PershingFile {
  readonly form: Form;
  /** `messages` are intraday GACT messages saved one after another, with no header or trailer. */
  readonly kind: 'file' | 'messages';
  /** The header's date, or the first message's. */
  readonly dataDate: IsoDate;
  readonly delivery: Delivery | null;
  /** Reads the file anew. Throws an `InputError` at the first fault, so only reaching the end proves it whole. */
  records(): AsyncIterable<PershingRecord[]>;
}

/** Opens a file by its start. Only DESC is read through, as it says in its trailer whether it is a refresh. */
export async function readPershing(source: Source): Promise<PershingFile> {
  const { units } = opening(source.head);
  if (!units.startsWith('BOF') && startsWithMessage(units)) return openMessages(source);
  const place = { file: source.name, line: 1 };
  const form = formOf(units, place);
  const { size, delivery } = layoutOf(form);
  return {
    form,
    kind: 'file',
    dataDate: dataDateOf(units, place),
    delivery:
      delivery === 'in the trailer' ? await trailerDelivery(source, size) : (delivery ?? deliveryOf(units)),
    records: () => stream(source, size, detailDecoder(form), new Envelope(source.name, form)),
  };
}

function openMessages(source: Source): PershingFile {
  const decode = messageDecoder();
  const splitter = new LineSplitter(source.head, MESSAGE_SIZE);
  const lines = [...splitter.push(source.head), ...splitter.end()];
  const line = lines.findIndex((text) => !isBlank(text)) + 1;
  const first = lines[line - 1] ?? '';
  checkLimit(first, source.name, line);
  const dataDate = (decode(first, source.name, line, null) as GactMessage).fields.messageDate;
  if (dataDate === null) {
    const place = { file: source.name, line, positions: [11, 18], field: 'messageDate' } as const;
    throw new InputError(place, 'expected a date, found none');
  }
  const records = () => stream(source, MESSAGE_SIZE, decode, null);
  return { form: 'GACT', kind: 'messages', dataDate, delivery: null, records };
}

async function trailerDelivery(source: Source, size: number): Promise<Delivery | null> {
  for await (const { lines } of split(source, size)) {
    for (const line of lines) {
      if (isTrailer(line)) return deliveryOf(line);
      if (line.length > MAX_LINE_LENGTH) return null; // Reading the records will refuse it.
    }
  }
  return null;
}

async function* split(source: Source, size: number) {
  const splitter = new LineSplitter(source.head, size);
  for await (const chunk of source.bytes()) yield { lines: splitter.push(chunk), isEnd: false };
  yield { lines: splitter.end(), isEnd: true };
}

async function* stream(source: Source, size: number, decode: Decode, envelope: Envelope | null) {
  const file = source.name;
  let line = 0;
  let key: string | null = null;

  function decodeAll(lines: readonly string[], isEnd: boolean): PershingRecord[] {
    const records: PershingRecord[] = [];
    const last = isEnd ? line + lines.length : 0;
    for (const text of lines) {
      checkLimit(text, file, ++line);
      if (isBlank(text) || envelope?.isDetail(text, line, line === last) === false) continue;
      const record = decode(text, file, line, key);
      key = record.key;
      records.push(record);
    }
    return records;
  }

  for await (const { lines, isEnd } of split(source, size)) {
    const records = decodeAll(lines, isEnd);
    if (isEnd) envelope?.close();
    if (records.length > 0) yield records;
  }
}
