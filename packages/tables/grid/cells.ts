import Papa from 'papaparse';

export type Split = string[] | 'unclosed' | 'malformed';

/** Cuts a line that holds no quote. Faster than `String.split`. */
export function splitPlain(line: string, delimiter: string): string[] {
  const cells = [];
  let start = 0;
  for (let end; (end = line.indexOf(delimiter, start)) >= 0; start = end + 1)
    cells.push(line.slice(start, end));
  cells.push(line.slice(start));
  return cells;
}

/** A function that cuts one row, which may have quoted cells. */
export function quotedSplitter(delimiter: string): (row: string) => Split {
  const parser = new Papa.Parser({ delimiter, newline: '\n', fastMode: false });
  const spaceBeforeQuote = new RegExp(`(?<=^|[${delimiter}]) +(?=")`, 'g');
  const parse = (row: string) => parser.parse(row, 0, false) as Papa.ParseResult<string[]>;
  return (row) => {
    let { data, errors } = parse(row);
    // People type `a, "b, c"` and mean two cells; to RFC 4180 that quote is an ordinary character.
    if (row.includes(' "') && data[0]?.some((cell) => /^ +"/.test(cell))) {
      ({ data, errors } = parse(row.replace(spaceBeforeQuote, '')));
    }
    if (errors.length > 0 && row.endsWith(' ')) ({ data, errors } = parse(row.trimEnd()));
    if (errors.some(({ code }) => code !== 'MissingQuotes') || data.length > 1) return 'malformed';
    return errors.length > 0 ? 'unclosed' : (data[0] ?? []);
  };
}

const NEEDS_QUOTES = /[",\n]/;

export function joinCells(cells: readonly string[]): string {
  return cells.map((cell) => (NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',');
}
