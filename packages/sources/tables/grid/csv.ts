import { InputError } from '../../../domain/errors/index.js';
import { type Split, quotedSplitter, splitPlain } from './cells.js';
import { type Grid, type GridRow, LINE_LIMIT, gathered, isBlank } from './grid.js';
import type { Text } from './text.js';

export const DELIMITERS = [',', ';', '\t', '|'];

/** The most lines that quoted line breaks may spread a row over. */
const ROW_LINES = 100;

const CTRL_Z = '\x1a';

export function csvGrid(text: Text, delimiter: string): Grid {
  const { name } = text.source;
  return {
    name,
    origin: () => ({ kind: 'text', delimiter, encoding: text.encoding }),
    async *rows() {
      const cutter = new RowCutter(name, delimiter);
      for await (const chunk of text.chunks()) yield* gathered<GridRow>((rows) => cutter.write(chunk, rows));
      yield* gathered<GridRow>((rows) => cutter.end(rows));
    },
  };
}

/** Counts lines itself and hands only those with quotes to the parser, which is slower and counts rows. */
class RowCutter {
  readonly #splitQuoted: (row: string) => Split;
  #line = 0;
  /** The start of a line whose end has not come yet. */
  #rest = '';
  /** The lines of a row whose quote is still open. */
  #open: string[] = [];

  constructor(
    private readonly file: string,
    private readonly delimiter: string,
  ) {
    this.#splitQuoted = quotedSplitter(delimiter);
  }

  write(chunk: string, rows: GridRow[]): void {
    // Joined files have a byte-order mark before each header.
    const text = this.#rest + chunk.replaceAll('\uFEFF', '');
    // A CR at the very end waits for the LF that may follow.
    const lines = text.includes('\r') ? text.split(/\r\n|\n|\r(?!$)/) : text.split('\n');
    this.#rest = lines.pop() ?? '';
    for (const line of lines) this.#take(line, true, rows);
    if (this.#rest.length > LINE_LIMIT + 1) throw this.#tooLong(this.#line + 1);
  }

  end(rows: GridRow[]): void {
    const rest = this.#rest.endsWith(CTRL_Z) ? this.#rest.slice(0, -1) : this.#rest;
    const ended = rest.endsWith('\r');
    this.#take(ended ? rest.slice(0, -1) : rest, ended, rows);
    if (this.#open.length > 0) throw this.#unclosed();
  }

  #take(text: string, ended: boolean, rows: GridRow[]): void {
    const line = ++this.#line;
    if (text.length > LINE_LIMIT) throw this.#tooLong(line);
    if (this.#open.length > 0 || text.includes('"')) {
      this.#takeQuoted(text, ended, rows);
      return;
    }
    const cells = splitPlain(text, this.delimiter);
    if (!cells.every(isBlank)) rows.push({ line, cells, raw: this.delimiter === ',' ? text : null, ended });
  }

  #takeQuoted(text: string, ended: boolean, rows: GridRow[]): void {
    const lines = this.#open;
    const row = lines.push(text) === 1 ? text : lines.join('\n');
    if (lines.length > ROW_LINES || row.length > LINE_LIMIT) throw this.#unclosed();
    const cells = text.includes('"') ? this.#splitQuoted(row) : 'unclosed';
    if (cells === 'unclosed') return;
    if (cells === 'malformed') {
      throw this.#fault('a quoted cell goes on after its closing quote; a quote inside it must be doubled');
    }
    // Two stray quotes, such as ditto marks, would make the rows between them into one cell's text.
    const isWholeRow = (line: string) => splitPlain(line, this.delimiter).length === cells.length;
    if (lines.length > 1 && cells.length > 3 && lines.filter(isWholeRow).length > 1) {
      throw this.#fault(
        `a quote opens here and closes on line ${this.#line}, and what it holds looks like rows`,
      );
    }
    if (!cells.every(isBlank)) rows.push({ line: this.#line - lines.length + 1, cells, raw: null, ended });
    this.#open = [];
  }

  #fault(reason: string): InputError {
    return new InputError({ file: this.file, line: this.#line - this.#open.length + 1 }, reason);
  }

  #unclosed(): InputError {
    return this.#fault('a quote opens here and is not closed');
  }

  #tooLong(line: number): InputError {
    return new InputError({ file: this.file, line }, `is longer than the limit of ${LINE_LIMIT} characters`);
  }
}
