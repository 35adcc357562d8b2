/**
 * Values that were met a moment ago, handed out again. That spares making a string, and a Map finds the very same
 * string sooner than an equal one.
 */
import { type IsoDate, dateOfEpochDay } from '../../domain/calendar/index.js';
import type { Cursor } from './cursor.js';

const SLOTS = 4096;

const dates = new Array<{ day: number; date: IsoDate } | undefined>(SLOTS);

export function recentDate(day: number): IsoDate {
  const known = dates[day & (SLOTS - 1)];
  return (known?.day === day ? known : (dates[day & (SLOTS - 1)] = { day, date: dateOfEpochDay(day) })).date;
}

interface Known {
  readonly text: string;
  /** With the length that opens it. */
  readonly encoded: Uint8Array;
}

/** Shorter strings are written as fast as they are copied. */
const WORTH_COPYING = 16;

export function recentStrings() {
  let slots: (Known | undefined)[] | undefined;
  let written: Known | undefined;
  return {
    read(cursor: Cursor): string {
      const start = cursor.at;
      const slot = slotOf(cursor);
      const known = (slots ??= new Array<Known | undefined>(SLOTS))[slot];
      if (known && cursor.skipIfNext(known.encoded)) return known.text;
      return (slots[slot] = knownAs(cursor.readString(), cursor, start)).text;
    },
    write(cursor: Cursor, text: string): void {
      if (text.length < WORTH_COPYING) return cursor.writeString(text);
      if (text === written?.text) return cursor.writeBytes(written.encoded);
      const start = cursor.at;
      cursor.writeString(text);
      if (cursor.at <= cursor.buffer.length) written = knownAs(text, cursor, start);
    },
  };
}

function knownAs(text: string, { buffer, at }: Cursor, start: number): Known {
  const encoded = new Uint8Array(at - start);
  for (let i = 0; i < encoded.length; i++) encoded[i] = buffer[start + i] ?? 0;
  return { text, encoded };
}

/** From the next string's last bytes, where accounts and ids differ most. Any slot is correct: a hit is compared. */
function slotOf({ buffer, at }: Cursor): number {
  const end = Math.min(at + ((buffer[at] ?? 0) >> 1), buffer.length - 1);
  let hash = 0;
  for (let i = Math.max(at, end - 4); i <= end; i++) hash = (hash * 10 + (buffer[i] ?? 0)) | 0;
  return hash & (SLOTS - 1);
}
