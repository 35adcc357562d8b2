import { Decimal } from 'decimal.js';
import { InputError } from '../../../domain/errors/index.js';
import type { Member } from '../../input/index.js';
import { type Grid, type GridRow, LINE_LIMIT, isBlank } from '../grid/grid.js';
import { dateOfSerial } from '../values/dates.js';
import { NOT_CALCULATED } from '../values/fault.js';
import { timeOfSerial } from '../values/times.js';
import type { Style } from './styles.js';
import { type Attributes, CellText, type XmlHandler, damaged, streamXml } from './xml.js';

/** What the sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  readonly styles: readonly Style[];
  readonly epoch: 1900 | 1904;
}

const COLUMNS = 16_384;

export function sheetGrid(name: string, part: Member, shared: Shared): Grid {
  return {
    name,
    origin: () => ({ kind: 'workbook', epoch: shared.epoch }),
    async *rows() {
      const sheet = new SheetReader(name, shared);
      const chunks = streamXml(name, part, sheet)[Symbol.asyncIterator]();
      while (!(await chunks.next()).done) if (sheet.rows.length > 0) yield sheet.rows.splice(0);
    },
  };
}

/** Writes cells in a spreadsheet's notation, so that the number `=1.234` stays apart from the text `1.234`. */
class SheetReader implements XmlHandler {
  readonly rows: GridRow[] = [];
  readonly #text = new CellText();
  #line = 0;
  #cells: string[] = [];
  #length = 0;
  #column = -1;
  #cell: Attributes | null = null;
  #hasFormula = false;

  constructor(
    private readonly file: string,
    private readonly shared: Shared,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (name === 'row') {
      const line = Number(attributes.r ?? this.#line + 1);
      if (!Number.isSafeInteger(line) || line <= this.#line) throw damaged(this.file, 'rows out of order');
      [this.#line, this.#cells, this.#length, this.#column] = [line, [], 0, -1];
    } else if (name === 'c') {
      const column = attributes.r === undefined ? this.#column + 1 : columnOf(attributes.r);
      if (column <= this.#column || column >= COLUMNS) throw damaged(this.file, 'cells out of order');
      [this.#column, this.#cell, this.#hasFormula] = [column, attributes, false];
    } else if (this.#cell) {
      this.#hasFormula ||= name === 'f';
      this.#text.open(name);
    }
  }

  text(text: string): void {
    this.#text.text(text);
  }

  close(name: string): void {
    this.#text.close(name);
    if (name === 'c' && this.#cell) {
      this.#add(this.#valueOf(this.#cell, this.#text.take()));
      this.#cell = null;
    } else if (name === 'row' && !this.#cells.every(isBlank)) {
      this.rows.push({ line: this.#line, cells: this.#cells, raw: null, ended: true });
    }
  }

  #add(value: string): void {
    if (value === '') return;
    if ((this.#length += value.length) > LINE_LIMIT) {
      const place = { file: this.file, line: this.#line };
      throw new InputError(place, `is longer than the limit of ${LINE_LIMIT} characters`);
    }
    while (this.#cells.length < this.#column) this.#cells.push('');
    this.#cells.push(value);
  }

  #valueOf({ t: type = 'n', s: style }: Attributes, text: string): string {
    if (text === '') return this.#hasFormula && type !== 'str' ? NOT_CALCULATED : '';
    if (type === 'n') return this.#numberOf(Number(text), this.shared.styles[Number(style ?? 0)]);
    if (type === 'b') return text === '1' || text === 'true' ? 'TRUE' : 'FALSE';
    const value = type === 's' ? this.shared.strings[Number(text)] : text;
    if (value === undefined) throw damaged(this.file, `a text of row ${this.#line} is missing`);
    return value.trimStart().startsWith('=') ? `="${value}"` : value;
  }

  #numberOf(number: number, style: Style | undefined): string {
    if (!Number.isFinite(number)) return '#NUM!';
    if (style === 'date') {
      const [date, time] = [dateOfSerial(number, this.shared.epoch), timeOfSerial(number)];
      return date && time ? `${date} ${time}` : (date ?? '#DATE!');
    }
    // A spreadsheet keeps 15 digits. What lies beyond them is noise in a fraction, and loss in a whole number.
    if (Math.abs(number) >= 1e15) return `=${number.toExponential()}`;
    if (Number.isInteger(number))
      return `=${number < 0 ? number : String(number).padStart(style?.digits ?? 0, '0')}`;
    const shortest = String(number);
    const isExact = shortest.length <= 16 && !shortest.includes('e');
    return `=${isExact ? shortest : new Decimal(number.toPrecision(15)).toFixed()}`;
  }
}

/** `B7` is in column 1. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) column = column * 26 + (address.charCodeAt(at) & 31);
  return column - 1;
}
