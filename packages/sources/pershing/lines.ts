import { InputError } from '../../domain/errors/index.js';
import { Transcoder, markLength, opening } from './charset.js';

/** Nine times the longest record. A longer line is refused before it is held whole. */
export const MAX_LINE_LENGTH = 16_384;

export function checkLimit(text: string, file: string, line: number | undefined): void {
  if (text.length <= MAX_LINE_LENGTH) return;
  throw new InputError({ file, line }, `the line is longer than the limit of ${MAX_LINE_LENGTH} characters`);
}

/** LF, CR alone, and the mainframe's new line as UTF-8 or Latin-1 gives it. A CR before the LF is dropped. */
const LINE_ENDS = ['\n', '\r', '\xc2\x85', '\x85'];

/** Cuts a file into lines, or if it has no line ends, into records of its form's size. */
export class LineSplitter {
  private readonly transcoder: Transcoder;
  private readonly lineEnd: string | undefined;
  private rest = '';

  constructor(
    head: Buffer,
    private readonly size: number,
  ) {
    const { transcoder, units } = opening(head);
    const first = units.slice(0, 2 * size);
    this.transcoder = new Transcoder(transcoder.charset);
    this.lineEnd = LINE_ENDS.find((end) => (end < ' ' ? first.includes(end) : first.startsWith(end, size)));
  }

  /** The lines that this chunk completes, blank ones too. One that is over the limit comes before its end does. */
  push(chunk: Buffer): string[] {
    const units = this.rest + this.transcoder.units(chunk);
    // Room for a record of four-byte characters and a look at the next.
    return this.lineEnd === undefined ? this.records(units, 5 * this.size) : this.lines(units, this.lineEnd);
  }

  /** What is left when the file ends. The last of it had no line end. */
  end(): string[] {
    return this.lineEnd === undefined ? this.records(this.rest, 0) : [this.text(this.rest)];
  }

  private lines(units: string, lineEnd: string): string[] {
    const lines: string[] = [];
    let start = 0;
    for (let end; (end = units.indexOf(lineEnd, start)) >= 0; start = end + lineEnd.length) {
      lines.push(this.text(units.slice(start, units.charCodeAt(end - 1) === 0x0d ? end - 1 : end)));
    }
    this.rest = units.slice(start);
    if (this.rest.length > 4 * MAX_LINE_LENGTH) lines.push(this.rest);
    return lines;
  }

  private records(units: string, reserve: number): string[] {
    const records: string[] = [];
    let start = 0;
    while (units.length - start > reserve) {
      const gap = units.charCodeAt(start) <= 0x20 ? 1 : markLength(units, start);
      const end = gap > 0 ? start + gap : this.endOfRecord(units, start);
      if (gap === 0) records.push(this.text(units.slice(start, end)));
      start = end;
    }
    this.rest = units.slice(start);
    return records;
  }

  /** With accents in UTF-8 a record is its size in bytes or in characters. Its end marker or the next record tells. */
  private endOfRecord(units: string, start: number): number {
    const narrow = start + this.size;
    const wide = this.transcoder.endOfCharacters(units, start, this.size);
    if (wide === narrow) return narrow;
    const likeness = (end: number) =>
      Number(units.charAt(end - 1) === 'X') +
      2 * Number(units.startsWith(units.slice(start, start + 2), end) || units.startsWith('EOF ', end));
    return likeness(wide) > likeness(narrow) ? wide : narrow;
  }

  private text(units: string): string {
    return this.transcoder.text(units.slice(markLength(units, 0)));
  }
}
