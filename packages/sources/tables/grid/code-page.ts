import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

const require = createRequire(import.meta.url);

/** Loaded on first use, and without `await`, since stored rows are read again synchronously. */
const iconv = () => require('iconv-lite') as typeof Iconv;

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export function isEncoding(name: string): boolean {
  return iconv().encodingExists(name) && !/^(hex|base64)$/i.test(name);
}

export function decoderOf(encoding: string): Decoder {
  const decoder = iconv().getDecoder(encoding);
  if (!/^(windows|win|cp)?[-_ ]?125\d$/i.test(encoding)) return decoder;
  // As Windows does, keep a byte that the code page leaves undefined as a control character: `recode` needs it.
  return {
    write: (bytes) =>
      decoder.write(bytes).replace(/\uFFFD/g, (_, at: number) => bytes.toString('latin1', at, at + 1)),
    end: () => decoder.end(),
  };
}

/** The text that the same bytes give in another encoding. */
export function recode(text: string, from: string, to: string): string {
  if (from === to || !/[^ -~\t\n]/.test(text)) return text;
  const bytes = text.split(/([\x80-\x9f\uFFFD])/).map((part, index) => {
    if (index % 2 === 0) return iconv().encode(part, from);
    // What was lost in decoding stays lost, rather than turn into a question mark.
    return part === '\uFFFD' ? null : Buffer.from(part, 'latin1');
  });
  if (!bytes.every((part) => part !== null)) return text;
  const decoder = decoderOf(to);
  return decoder.write(Buffer.concat(bytes)) + (decoder.end() ?? '');
}
