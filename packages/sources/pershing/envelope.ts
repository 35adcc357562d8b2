/** The header and trailer, which are the same in every form but for their title and length. */
import { type IsoDate, dateOf } from '../../domain/calendar/index.js';
import { InputError, type Place } from '../../domain/errors/index.js';
import { trimEnd } from './align.js';
import { wrongLength } from './decode.js';
import { FORMS, type Form } from './forms/index.js';
import type { Delivery } from './record.js';
import { layoutOf } from './table.js';

function isHeader(line: string): boolean {
  return line.startsWith('BOF ') && /^BOF +PERSHING/.test(line);
}

export function isTrailer(line: string): boolean {
  return line.startsWith('EOF ') && /^EOF +PERSHING/.test(line);
}

/** The form of a file that starts with this text. Where forms share a title, the first record's code tells. */
export function formOf(start: string, place: Place): Form {
  if (start.startsWith('BOF') && start.length < 56)
    throw new InputError(place, 'the file is cut short in its header');
  if (!isHeader(start)) {
    const expected = 'the header of a Pershing file ("BOF      PERSHING") or a GACT message';
    throw new InputError(place, `expected ${expected}; the start of the file may be lost`);
  }
  const title = start
    .slice(18, 36)
    .replace(/[^ -~]/g, '?')
    .trim();
  const [first, ...others] = FORMS.filter((form) => title.startsWith(layoutOf(form).title));
  if (first === undefined) {
    throw new InputError(
      { ...place, positions: [19, 36] },
      `this is Pershing's "${title}" file, a form that lotstream has no layout for`,
    );
  }
  const code = /[A-Z]\w/.exec(start.slice(layoutOf(first).size))?.[0];
  return others.find((form) => layoutOf(form).code === code) ?? first;
}

export function dataDateOf(header: string, place: Place): IsoDate {
  const printed = /^(\d\d)\/(\d\d)\/(\d{4})$/.exec(header.slice(46, 56));
  const date = printed && dateOf(Number(printed[3]), Number(printed[1]), Number(printed[2]));
  if (date) return date;
  throw new InputError(
    { ...place, positions: [47, 56], field: 'dataDate' },
    printed ? `expected a date, but ${printed[0]} is no calendar day` : 'expected a date as MM/DD/CCYY',
  );
}

/** What a header or trailer says. Forms differ by a few positions in where they say it. */
export function deliveryOf(line: string): Delivery | null {
  const words = line.slice(115, 127);
  return words.includes('REFRESHED') ? 'refresh' : words.includes('UPDATED') ? 'update' : null;
}

/** Follows a file's lines: one header, the details, and a trailer that counts them. */
export class Envelope {
  private state: 'unopened' | 'open' | 'closed' = 'unopened';
  private details = 0;
  private line = 1;

  constructor(
    private readonly file: string,
    private readonly form: Form,
  ) {}

  /** `isLast` says that the file stops right after this text, with no line end. */
  isDetail(text: string, line: number, isLast: boolean): boolean {
    this.line = line;
    if (this.state === 'unopened') {
      this.checkLength(text, 'header');
      this.state = 'open';
    } else if (isHeader(text)) {
      throw this.refusal('a second header is here: two files have been joined, so give each by itself');
    } else if (this.state === 'closed') {
      throw this.refusal('the file goes on after its trailer');
    } else if (isTrailer(text)) {
      this.checkLength(text, 'trailer');
      this.checkCount(text.slice(105, 115));
      this.state = 'closed';
    } else {
      if (isLast) this.close();
      this.details++;
      return true;
    }
    return false;
  }

  close(): void {
    if (this.state === 'closed' || layoutOf(this.form).isTrailerOptional) return;
    throw this.refusal('the file is cut short: it ends here, without its trailer');
  }

  private checkLength(text: string, what: string): void {
    const { size } = layoutOf(this.form);
    const { length } = trimEnd(text);
    if (length !== size) throw this.refusal(wrongLength(what, length, size, this.form));
  }

  private checkCount(printed: string): void {
    const isNumber = /^\d{10}$/.test(printed);
    if (isNumber && Number(printed) === this.details) return;
    throw new InputError(
      { file: this.file, line: this.line, positions: [106, 115], field: 'recordCount' },
      isNumber
        ? `the trailer counts ${Number(printed)} detail records, but the file has ${this.details}`
        : 'expected the number of detail records, in ten digits',
    );
  }

  private refusal(reason: string): InputError {
    return new InputError({ file: this.file, line: this.line }, reason);
  }
}
