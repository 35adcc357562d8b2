/** Intraday GACT messages that come one at a time, from a queue or a pipe. */
import type { Place } from '../../domain/errors/index.js';

import { SAMPLE_SIZE, Transcoder, charsetOf, markLength, opening } from './charset.js';
import { messageDecoder } from './decode.js';
import { MESSAGE_SIZE } from './forms/gact.js';
import { MAX_LINE_LENGTH, checkLimit } from './lines.js';
import type { GactMessage } from './record.js';

/** One message in any of the encodings, with or without a line end. Throws an `InputError`. */
export function decodeGactMessage(message: Buffer | string, place: Place): GactMessage {
  const text = typeof message === 'string' ? message.slice(markLength(message, 0)) : textOf(message);
  checkLimit(text, place.file, place.line);
  return messageDecoder()(text, place.file, place.line, null) as GactMessage;
}

function textOf(bytes: Buffer): string {
  const { transcoder, units } = opening(bytes.subarray(0, 4 * (MAX_LINE_LENGTH + 2)));
  return transcoder.text(units);
}

export interface MessageText {
  /** The line it is on, or in a stream without line ends, its number. */
  readonly line: number;
  /** What stood where a message should, for `decodeGactMessage`. Of a line over the limit, only the start. */
  readonly text: string;
}

/**
 * Splits a live stream. A whole message is given as soon as its last character comes. Anything else is given up
 * to the next line end or the next message's start, so it spoils nothing after it.
 */
export async function* splitGactMessages(chunks: AsyncIterable<Buffer>): AsyncGenerator<MessageText[]> {
  let splitter: MessageSplitter | undefined;
  let waiting: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    waiting = waiting.length > 0 ? Buffer.concat([waiting, chunk]) : chunk;
    if (!splitter && waiting.length < SAMPLE_SIZE) continue;
    splitter ??= new MessageSplitter(waiting);
    const texts = splitter.push(waiting, false);
    waiting = Buffer.alloc(0);
    if (texts.length > 0) yield texts;
  }
  const texts = (splitter ?? new MessageSplitter(waiting)).push(waiting, true);
  if (texts.length > 0) yield texts;
}

/** The form id, two three-character ids, a date and a time. */
const BOUNDARY = /[\r\n]|GACT.{6}\d{14}/g;
const BOUNDARY_LENGTH = 24;

class MessageSplitter {
  private readonly transcoder: Transcoder;
  private rest = '';
  private lineEnds = 0;
  private count = 0;
  /** Inside a line whose start has been given up as too long. */
  private isSkipping = false;

  constructor(sample: Buffer) {
    this.transcoder = new Transcoder(charsetOf(sample));
  }

  push(chunk: Buffer, isLast: boolean): MessageText[] {
    const units = this.rest + this.transcoder.units(chunk);
    const texts: MessageText[] = [];
    let start = 0;
    while ((start = this.isSkipping ? start : this.afterGap(units, start)) < units.length) {
      BOUNDARY.lastIndex = this.isSkipping ? start : start + 1;
      const boundary = BOUNDARY.exec(units)?.index ?? (isLast ? units.length : undefined);
      const end = this.endOfMessage(units, start, boundary ?? units.length) ?? boundary;
      if (end === undefined && units.length - start <= 2 * MAX_LINE_LENGTH) break;
      if (!this.isSkipping) texts.push(this.numbered(units.slice(start, end)));
      this.isSkipping = end === undefined;
      start = end ?? units.length - BOUNDARY_LENGTH;
    }
    this.rest = units.slice(start);
    return texts;
  }

  private afterGap(units: string, start: number): number {
    for (let at = start; ; at++) {
      at += markLength(units, at);
      const unit = units.charCodeAt(at);
      if (unit === 0x0a) this.lineEnds++;
      if (!(unit <= 0x20)) return at;
    }
  }

  private endOfMessage(units: string, start: number, limit: number): number | undefined {
    if (this.isSkipping || !units.startsWith('GACT', start)) return undefined;
    const ends = [start + MESSAGE_SIZE, this.transcoder.endOfCharacters(units, start, MESSAGE_SIZE)];
    return ends.find((end) => end <= limit && units.charAt(end - 1) === 'X');
  }

  private numbered(units: string): MessageText {
    this.count++;
    const text =
      units.length > MAX_LINE_LENGTH ? units.slice(0, MAX_LINE_LENGTH + 1) : this.transcoder.text(units);
    return { line: this.lineEnds > 0 ? this.lineEnds + 1 : this.count, text };
  }
}
