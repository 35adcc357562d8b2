import { isAscii, isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { UsageError } from '../../../domain/errors/index.js';
import type { Source } from '../../input/index.js';
import type { Dialect, Settled } from '../table.js';
import { type Decoder, decoderOf, isEncoding } from './code-page.js';

const UTF8 = 'utf-8';

/** For free text only. Every byte survives it, so stored rows can be decoded again once the truth is known. */
const LAST_RESORT = 'windows-1252';

const BYTE_ORDER_MARKS = [
  ['efbbbf', UTF8],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** A source as text. Its encoding is looked into only when a byte that is not ASCII turns up. */
export class Text {
  #encoding: Settled<string> | null;

  constructor(
    readonly source: Source,
    private readonly setting: string | undefined,
  ) {
    const marked = markedEncoding(source.head);
    this.#encoding = marked ? { value: marked, by: 'file' } : null;
  }

  get encoding(): Settled<string> {
    return this.#encoding ?? { value: UTF8, by: 'file' };
  }

  async *chunks(): AsyncIterable<string> {
    const isWide = this.encoding.by === 'file' && this.encoding.value !== UTF8;
    let decoder: Decoder | undefined;
    for await (const bytes of this.source.bytes()) {
      if (!decoder && !isWide && isAscii(bytes)) {
        yield bytes.toString('latin1');
        continue;
      }
      const { value } = (this.#encoding ??= await this.#settle());
      decoder ??= value === UTF8 ? new StringDecoder('utf8') : decoderOf(value);
      yield decoder.write(bytes);
    }
    yield decoder?.end() ?? '';
  }

  /** A few bytes can be valid UTF-8 by chance (`ÓŁ` in Windows-1250 is), so the whole file must be. */
  async #settle(): Promise<Settled<string>> {
    if (await isAllUtf8(this.source)) return { value: UTF8, by: 'file' };
    if (this.setting !== undefined) return { value: checkedEncoding(this.setting), by: 'setting' };
    return { value: isMostlyUtf8(this.source.head) ? UTF8 : LAST_RESORT, by: 'default' };
  }
}

/** What to tell the user of a file whose free text may show wrong letters, or null. */
export function encodingNotice({ origin }: Dialect): string | null {
  if (origin.kind !== 'text' || origin.encoding.by !== 'default') return null;
  return `is not valid UTF-8, and was read as ${origin.encoding.value}; if descriptions look wrong, set tables.encoding (--encoding)`;
}

export function checkedEncoding(setting: string): string {
  if (isEncoding(setting)) return setting;
  throw new UsageError(`tables.encoding (--encoding): "${setting}" is not an encoding, as windows-1250 is`);
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // Without a mark, UTF-16 shows in the zero half of its ASCII characters.
  const sample = head.subarray(0, 512);
  const zeros = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) > sample.length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

async function isAllUtf8(source: Source): Promise<boolean> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source.bytes()) {
    const bytes = Buffer.concat([rest, chunk]);
    // The last character may go on in the next chunk.
    let end = bytes.length - 1;
    while (end > 0 && end > bytes.length - 4 && (bytes.readUInt8(end) & 0xc0) === 0x80) end--;
    if (!isUtf8(bytes.subarray(0, end))) return false;
    rest = bytes.subarray(end);
  }
  return isUtf8(rest);
}

/** UTF-8 with a stray byte, as when a cell was cut in the middle of a letter. */
function isMostlyUtf8(head: Buffer): boolean {
  const letters = head.toString().match(/\P{ASCII}/gu) ?? [];
  return letters.filter((letter) => letter === '\uFFFD').length * 4 < letters.length;
}
