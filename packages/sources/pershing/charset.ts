/** From bytes to text, in the encodings that Pershing's files and messages arrive in. */
import { isAscii, isUtf8 } from 'node:buffer';

/** `bytes` is ASCII, UTF-8 or Windows-1252. Which one is told record by record, as a stream has no end to look at. */
export type Charset = 'bytes' | 'ebcdic' | 'utf-16le' | 'utf-16be';

/** How many bytes `charsetOf` needs to be sure. */
export const SAMPLE_SIZE = 64;

/** Code page 037 to Latin-1. */
const EBCDIC = Buffer.from(
  '000102039c09867f978d8e0b0c0d0e0f101112139d8508871819928f1c1d1e1f' +
    '80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a' +
    '20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac' +
    '2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22' +
    'd8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4' +
    'b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7' +
    '7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff' +
    '5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f',
  'hex',
);
// The mainframe's new line, and the line feed and Ctrl-Z that other systems add without converting them.
EBCDIC[0x15] = EBCDIC[0x0a] = 0x0a;
EBCDIC[0x1a] = 0x1a;

/** Where Windows-1252 differs from Latin-1. Node 20's TextDecoder takes one for the other. */
const WINDOWS_80_TO_9F = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** As in JOSÉ’S: valid UTF-8 by chance, where it would be a phonetic or Cyrillic sign stuck to a Latin word. */
const ACCENT_THEN_PUNCTUATION = /[A-Za-z][\xc9-\xcb\xd1-\xdf][\x92\x94\x96\x97\xa0\xae]/;

export function charsetOf(head: Buffer): Charset {
  // Every lone message passes here, so the usual start is tested first.
  if (head.toString('latin1', 0, 4) === 'GACT') return 'bytes';
  const sample = head.subarray(0, SAMPLE_SIZE);
  const share = (test: (byte: number, at: number) => boolean) => sample.filter(test).length / sample.length;
  if (share((byte, at) => byte === 0 && at % 2 === 1) > 0.4 && share((byte) => byte === 0) <= 0.5)
    return 'utf-16le';
  if (share((byte, at) => byte === 0 && at % 2 === 0) > 0.4 && share((byte) => byte === 0) <= 0.5)
    return 'utf-16be';
  // EBCDIC's blank, capitals and digits.
  return share((byte) => byte === 0x40 || byte > 0xc0) > 0.75 ? 'ebcdic' : 'bytes';
}

/**
 * Turns chunks into a string of units, in which records and line ends can be found: characters, or for `bytes`
 * one unit a byte. `text` then gives a record's characters.
 */
export class Transcoder {
  private readonly utf16: InstanceType<typeof TextDecoder> | undefined;
  /** Until a byte outside ASCII comes, units are characters. */
  private hasHighBytes = false;

  constructor(readonly charset: Charset) {
    if (charset.startsWith('utf-16')) this.utf16 = new TextDecoder(charset);
  }

  units(chunk: Buffer): string {
    if (this.utf16) return this.utf16.decode(chunk, { stream: true });
    if (this.charset === 'ebcdic') {
      const latin1 = Buffer.allocUnsafe(chunk.length);
      for (let i = 0; i < chunk.length; i++) latin1[i] = EBCDIC[chunk[i] ?? 0] ?? 0;
      return latin1.toString('latin1');
    }
    this.hasHighBytes ||= !isAscii(chunk);
    return chunk.toString('latin1');
  }

  text(units: string): string {
    if (!this.hasHighBytes || !/[\x80-\xff]/.test(units)) return units;
    const bytes = Buffer.from(units, 'latin1');
    if (isUtf8(bytes) && !ACCENT_THEN_PUNCTUATION.test(units)) return bytes.toString();
    return units.replace(/[\x80-\x9f]/g, (unit) => WINDOWS_80_TO_9F.charAt(unit.charCodeAt(0) - 0x80));
  }

  /** Where `count` characters from `start` end if the units are UTF-8. Past the units' end if they run out. */
  endOfCharacters(units: string, start: number, count: number): number {
    if (!this.hasHighBytes) return start + count;
    let end = start;
    for (let left = count; left > 0; left--) {
      const lead = units.charCodeAt(end++);
      const last = end + (lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : lead >= 0xc2 ? 1 : 0);
      while (end < last && (units.charCodeAt(end) & 0xc0) === 0x80) end++;
    }
    return end;
  }
}

/** How many units at `at` are a byte-order mark. Files joined end to end have one in the middle. */
export function markLength(units: string, at: number): number {
  const first = units.charCodeAt(at);
  return first === 0xfeff ? 1 : first === 0xef && units.startsWith('\xbb\xbf', at + 1) ? 3 : 0;
}

/** The units of a file's start or of a whole message, from its first character that is not blank. */
export function opening(bytes: Buffer): { transcoder: Transcoder; units: string } {
  const transcoder = new Transcoder(charsetOf(bytes));
  const units = transcoder.units(bytes);
  return { transcoder, units: units.slice(markLength(units, 0)).trimStart() };
}
