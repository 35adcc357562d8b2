import type { IsoDate } from '../../../domain/calendar/index.js';
import { Fault, shown } from '../values/fault.js';
import { Direction } from './direction.js';

const CONVERTED = /^(?:\d{4}-\d\d-\d\d|=\d{5})/;
const LEFT_AS_TEXT = /^\s*(\d\d?)[-/.](\d\d?)[-/.]\d\d/;

/**
 * A spreadsheet that expects the month first turns 02/01/2025 into 1 February, and leaves 14/01/2025 as text.
 * Then every true date has a day up to 12, and every text a day above.
 */
export class MixedDates {
  #isCleared = false;
  #converted: { line: number; date: IsoDate } | undefined;
  #text: { line: number; cell: string } | undefined;
  readonly #asRead = new Direction();
  readonly #swapped = new Direction();

  see(cell: string, date: IsoDate, line: number): void {
    if (this.#isCleared) return;
    const [month, day] = [date.slice(5, 7), date.slice(8)];
    const isConverted = CONVERTED.test(cell);
    if (isConverted ? day > '12' : day <= '12' || !LEFT_AS_TEXT.test(cell)) this.#isCleared = true;
    else if (!isConverted) this.#text ??= { line, cell };
    else if (day !== month) this.#converted ??= { line, date };
    this.#asRead.see(date);
    this.#swapped.see(isConverted ? `${date.slice(0, 4)}-${day}-${month}` : date);
  }

  /** A text file can mix spellings innocently, so there the swap must also put the rows in order. */
  fault(isWorkbook: boolean, column: string): { line: number; fault: Fault } | undefined {
    const [converted, text] = [this.#converted, this.#text];
    if (this.#isCleared || !converted || !text) return undefined;
    const isOrdered = ({ rises, falls }: Direction) => !(rises && falls);
    if (!isWorkbook && (isOrdered(this.#asRead) || !isOrdered(this.#swapped))) return undefined;
    const reason =
      `${converted.date} may have its day and month swapped: a spreadsheet has converted the dates that it could, and left ` +
      `${shown(text.cell)} on line ${text.line} as text. Use the file as it was exported, or import its dates as text`;
    return { line: converted.line, fault: new Fault(reason, column) };
  }
}
