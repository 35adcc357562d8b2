import { InputError, type Place } from '../../domain/errors/index.js';
import { alignments, hasAccents, readAligned, trimEnd } from './align.js';
import { type Decoded, type ReadFields, compile } from './compile.js';
import { Fault, unexpected } from './fault.js';
import type { Form } from './forms/index.js';
import { keyReader } from './key.js';
import { type Part, isField } from './layout.js';
import type { PershingRecord } from './record.js';
import { framingOf, layoutOf, tablesOf, typePosition } from './table.js';

/** `previousKey` is the key of the record before. */
export type Decode = (
  raw: string,
  file: string,
  line: number | undefined,
  previousKey: string | null,
) => PershingRecord;

/**
 * Decodes the text of one detail record or intraday message, such as the `raw` of an event. A record that only
 * continues another has no key unless that one's is given.
 */
export function decodeRecord<F extends Form>(
  form: F,
  raw: string,
  place: Place,
  previousKey: string | null = null,
): PershingRecord<F> {
  const decode = form === 'GACT' && raw.startsWith('GACT') ? messageDecoder() : detailDecoder(form);
  return decode(raw, place.file, place.line, previousKey) as PershingRecord<F>;
}

const decoders = new Map<string, Decode>();

function once(name: string, make: () => Decode): Decode {
  const decode = decoders.get(name) ?? make();
  decoders.set(name, decode);
  return decode;
}

export function messageDecoder(): Decode {
  return once('message', () => typeDecoder('GACT', 'message'));
}

export function detailDecoder(form: Form): Decode {
  return once(form, () => {
    const typeAt = typePosition(layoutOf(form));
    if (typeAt === null) return typeDecoder(form, 'A');
    const byType = new Map<string, Decode>();
    return (raw, file, line, previousKey) => {
      const type = raw.charAt(typeAt - 1);
      let decode = byType.get(type);
      if (!decode) byType.set(type, (decode = typeDecoder(form, type)));
      return decode(raw, file, line, previousKey);
    };
  });
}

function typeDecoder(form: Form, recordType: string): Decode {
  const layout = layoutOf(form);
  const table = tablesOf(form).get(recordType);
  const { size, parts } = table ?? { size: layout.size, parts: framingOf(layout) };
  const isOpenEnded = layout.isOpenEnded ?? false;
  const what = recordType === 'message' ? 'message' : 'record';
  const read = table ? compile(parts) : unknownReader(form, recordType, compile(parts));
  const keyOf = keyReader(form, recordType);

  return (raw, file, line, previousKey) => {
    let fields: Decoded;
    try {
      raw = trimEnd(raw);
      if (isOpenEnded && !hasAccents(raw)) raw = raw.padEnd(size);
      if (raw.length === size) fields = read(raw);
      else {
        const ways = alignments(raw, size, isOpenEnded);
        if (ways.length === 0) throw new Fault(-1, wrongLength(what, raw.length, size, form));
        ({ raw, fields } = readAligned(ways, parts, read));
      }
    } catch (error) {
      throw error instanceof Fault ? located(error, parts, { file, line }) : error;
    }
    const key = keyOf(fields, raw, previousKey);
    return { form, recordType, line: line ?? 1, key, raw, fields: table ? fields : null } as PershingRecord;
  };
}

/** A record of a type we do not know must still be framed like its form's, or it is only noise. */
function unknownReader(form: Form, recordType: string, checkFraming: ReadFields): ReadFields {
  const at = (typePosition(layoutOf(form)) ?? 1) - 1;
  return (raw) => {
    const none = checkFraming(raw);
    if (!/^[A-Z0-9]$/.test(recordType)) throw unexpected(raw, -1, at, 'a record type');
    return none;
  };
}

export function wrongLength(what: string, length: number, size: number, form: Form): string {
  const fault = length < size ? 'cut short' : 'too long';
  return `the ${what} is ${fault}: it has ${length} characters, where ${form} has ${size}`;
}

function located(fault: Fault, parts: readonly Part[], place: Place): InputError {
  const part = parts.find(({ from }) => from === fault.start + 1);
  if (!part) return new InputError(place, fault.message);
  const field = part.kind === 'copy' ? part.of.name : isField(part) ? part.name : undefined;
  return new InputError({ ...place, positions: [part.from, part.to], field }, fault.message);
}
