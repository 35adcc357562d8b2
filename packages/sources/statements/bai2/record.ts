import type { Passage } from '../statement.js';
import { linesOf } from '../values.js';

/** One bank writes `88:` for `88,`. */
const CONTINUATION = /^ *88[,:]/;
const CODE = /^ *(0[123]|16|49|9[89]),/;

export interface Bai2Record extends Passage {
  /** Empty for a line that is no record. */
  readonly code: string;
}

/** The records of a text, each with its `88` lines. A transaction's text may also run on without them. */
export function* recordsOf(text: string): Generator<Bai2Record> {
  let record: { code: string; line: number; raw: string } | undefined;
  for (const { line, raw } of physicalRecords(text)) {
    const code = CODE.exec(raw)?.[1] ?? '';
    if (record && (CONTINUATION.test(raw) || (code === '' && record.code === '16'))) {
      record.raw += `\n${raw}`;
      continue;
    }
    if (record) yield record;
    record = { code, line, raw };
  }
  if (record) yield record;
}

/** Several records can share a line. Text may hold a date such as `01/16,`, so it takes blanks between them, or a header that has none. */
function* physicalRecords(text: string): Generator<Passage> {
  const between = /^\W*01,[^/\r\n]*\/02,/.test(text) ? ' *' : ' +';
  const boundary = new RegExp(`/${between}(?=(?:0[123]|16|49|88|9[89]),)`, 'g');
  for (const { line, raw } of linesOf(text))
    for (const piece of raw.replace(boundary, '/\n').split('\n')) yield { line, raw: piece };
}

/** A record's fields after its code, one after another and across its lines. Past the last, they are blank. */
export class Fields {
  private readonly lines: string[];
  private index = 0;

  constructor(raw: string) {
    this.lines = raw.split('\n').map((line) => line.replace(/^ *\d\d[,:]/, '').replace(/\/$/, ''));
  }

  get isAtEnd(): boolean {
    return this.index >= this.lines.length;
  }

  next(): string {
    const line = this.lines[this.index] ?? '';
    const comma = line.indexOf(',');
    if (comma < 0) this.index++;
    else this.lines[this.index] = line.slice(comma + 1);
    return (comma < 0 ? line : line.slice(0, comma)).trim();
  }

  take(count: number): string[] {
    return Array.from({ length: count }, () => this.next());
  }

  /** All that is left, commas and slashes included. */
  text(): string {
    return this.lines.slice(this.index).join(' ');
  }
}
