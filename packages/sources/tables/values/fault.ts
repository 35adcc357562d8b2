import { InputError, type Place } from '../../../domain/errors/index.js';

/** What is wrong with a value or a row. Readers throw this; whoever knows the file and line adds them. */
export class Fault extends Error {
  constructor(
    reason: string,
    readonly column?: string,
  ) {
    // A look ahead may raise one for every row, and nobody reads its stack.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(reason);
    Error.stackTraceLimit = stackTraceLimit;
  }

  at(place: Place): InputError {
    return new InputError(this.column ? { ...place, field: this.column } : place, this.message);
  }
}

export function placed(error: unknown, place: Place): unknown {
  return error instanceof Fault ? error.at(place) : error;
}

export const MOST_FAULTS = 20;

/** One error for a file's first faults, one a line. */
export function refusalOf(faults: readonly InputError[]): InputError {
  const [first, ...rest] = faults.slice(0, MOST_FAULTS);
  if (!first) throw new RangeError('a refusal needs a fault');
  const more =
    faults.length > MOST_FAULTS ? [`These are the first ${MOST_FAULTS} faults, and there are more`] : [];
  return new InputError(
    first.place,
    [first.reason, ...rest.map(({ message }) => message), ...more].join('\n'),
  );
}

/** Stands for a formula that was saved without its result, so that it is never taken for an empty cell. */
export const NOT_CALCULATED = '#UNCALCULATED!';

/** A cell for a message, unless it could be a name or a bank account number that slipped into the column. */
export function shown(cell: string): string {
  const text = cell.trim().replace(/^=/, '');
  if (text === '') return 'an empty cell';
  if (text === NOT_CALCULATED) return 'a formula without its result; open the workbook and save it again';
  if (isSpreadsheetError(text)) return `the spreadsheet error ${text}`;
  const letters = text.replace(/\P{L}/gu, '').length;
  const isSafe = text.length <= 24 && letters <= 3 && !/(?<![\d.,])\d{9}|(\d{4}[ -]){2}|\p{C}/u.test(text);
  return isSafe ? `"${text}"` : `other text (${text.length} characters)`;
}

export function isSpreadsheetError(text: string): boolean {
  return /^#(?:N\/A|NAME\?|DIV\/0!|[A-Z]{3,12}!|#{3,24})$/.test(text);
}
