import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { InputError } from '../../../domain/errors/index.js';
import type { Member } from '../../input/index.js';

export type Attributes = Readonly<Record<string, string>>;

/** Elements are named without their prefix, which differs between programs. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** Far more than any cell. Without a limit, the parser would gather one endless text or tag in memory. */
const LONGEST_SILENCE = 4 * 2 ** 20;
const DEEPEST = 64;

export function damaged(file: string, what: string): InputError {
  return new InputError({ file }, `is a damaged workbook (${what}); open it and save it again`);
}

/** Feeds a part of a workbook to a handler, and pauses after each chunk. */
export async function* streamXml(file: string, part: Member, handler: XmlHandler): AsyncIterable<void> {
  const local = (name: string) => name.slice(name.indexOf(':') + 1);
  const malformed = () => damaged(file, `${part.path} is not well-formed`);
  const parser = new SaxesParser();
  let silence = 0;
  let depth = 0;
  parser.on('error', () => {
    throw malformed();
  });
  parser.on('opentag', ({ name, attributes }) => {
    silence = 0;
    if (++depth > DEEPEST) throw malformed();
    handler.open?.(local(name), attributes);
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text));
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(local(name));
  });

  const decoder = new StringDecoder('utf8');
  for await (const chunk of part.bytes()) {
    if ((silence += chunk.length) > LONGEST_SILENCE) throw malformed();
    parser.write(decoder.write(chunk));
    yield;
  }
  parser.close();
}

export async function readXml(file: string, part: Member, handler: XmlHandler): Promise<void> {
  const chunks = streamXml(file, part, handler)[Symbol.asyncIterator]();
  while (!(await chunks.next()).done);
}

/** Gathers the text of a cell from its runs, without the reading aids of Japanese text. */
export class CellText implements XmlHandler {
  #text = '';
  #inText = false;
  #inReadingAid = false;

  open(name: string): void {
    if (name === 'rPh') this.#inReadingAid = true;
    this.#inText = (name === 't' || name === 'v') && !this.#inReadingAid;
  }

  text(text: string): void {
    if (this.#inText && this.#text.length < LONGEST_SILENCE) this.#text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.#inReadingAid = false;
    this.#inText = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    if (!text.includes('_x') && !text.includes('\r')) return text;
    return text
      .replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
      .replace(/\r\n?/g, '\n')
      .replace(/\p{Cs}/gu, '\uFFFD');
  }
}
