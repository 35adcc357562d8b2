import Papa from 'papaparse';

export type Split = string[] | 'unclosed' | 'malformed';

/** Cuts a line that holds no quote. Faster than `String.split`. */
export function splitPlain(line: string, delimiter: string): string[] {
  const cells = [];
  let start = 0;
  for (let end; (end = line.indexOf(delimiter, start)) >= 0; start = end + delimiter.length)
    cells.push(line.slice(start, end));
  cells.push(line.slice(start));
  return cells;
}

/** A function that cuts one row, which may have quoted cells. */
export function quotedSplitter(delimiter: string): (row: string) => Split {
  const parser = new Papa.Parser({ delimiter, newline: '\n', fastMode: false });
  const spaceBeforeQuote = new RegExp(`(?<=^|[${delimiter}]) +(?=")`, 'g');
  const between = `"${delimiter}"`;
  const parse = (row: string) => parser.parse(row, 0, false) as Papa.ParseResult<string[]>;
  return (row) => {
    // Many programs quote every cell, and few cells hold a quote.
    if (row.length > 1 && row.startsWith('"') && row.endsWith('"')) {
      const cells = splitPlain(row.slice(1, -1), between);
      if (!cells.some((cell) => cell.includes('"'))) return cells;
    }
    // People type `a, "b, c" ` and mean two cells; to RFC 4180 those spaces make the quotes text or a fault.
    const trimmed = row.replace(/" {1,99}$/, '"');
    let { data, errors } = parse(trimmed);
    if (data[0]?.some((cell) => /^ +"/.test(cell) && trimmed.includes(cell))) {
      ({ data, errors } = parse(trimmed.replace(spaceBeforeQuote, '')));
    }
    if (errors.some(({ code }) => code !== 'MissingQuotes') || data.length > 1) return 'malformed';
    return errors.length > 0 ? 'unclosed' : (data[0] ?? []);
  };
}

const NEEDS_QUOTES = /[",\n]/;

export function joinCells(cells: readonly string[]): string {
  return cells.map((cell) => (NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',');
}
