/**
 * Finds the positions in a record whose length is not its form's. Whoever wrote it may have counted an accent
 * as one position or as its bytes in UTF-8, and may have dropped the blanks it ends with.
 */
import type { Decoded, ReadFields } from './compile.js';
import { Fault } from './fault.js';
import type { Part } from './layout.js';

/** What each position holds. Those taken up by the later bytes of a character hold nothing. */
type Cells = readonly string[];

export interface Reading {
  readonly raw: string;
  readonly fields: Decoded;
}

/** Without what editors and transfers leave at the end: blanks, Ctrl-Z and NULs. */
export function trimEnd(line: string): string {
  let end = line.length;
  while (end > 0 && line.charCodeAt(end - 1) <= 0x20) end--;
  return end === line.length ? line : line.slice(0, end);
}

export function isBlank(line: string): boolean {
  return !(line.charCodeAt(0) > 0x20) && trimEnd(line) === '';
}

export function hasAccents(line: string): boolean {
  return Buffer.byteLength(line) > line.length;
}

/** Every way in which a trimmed line fills a record of this size. */
export function alignments(content: string, size: number, isOpenEnded: boolean): Cells[] {
  const characters = Array.from(content);
  const ways = [characters];
  if (hasAccents(content)) {
    ways.push(characters.flatMap((one) => [one, ...Array<string>(Buffer.byteLength(one) - 1).fill('')]));
    const composed = content.normalize();
    if (composed !== content) ways.push(Array.from(composed));
  }
  return ways
    .filter((cells) => cells.length === size || (isOpenEnded && cells.length < size))
    .map((cells) => cells.concat(Array<string>(size - cells.length).fill(' ')));
}

/** The one reading that the record's numbers, dates and blanks allow. */
export function readAligned(ways: readonly Cells[], parts: readonly Part[], read: ReadFields): Reading {
  let readings: (Reading & { cells: Cells })[] = [];
  let fault: unknown;
  for (const cells of ways) {
    try {
      readings.push({ cells, raw: cells.join(''), fields: readCells(cells, parts, read) });
    } catch (error) {
      fault ??= error;
    }
  }
  const tidy = readings.filter(({ cells }) =>
    parts.every((part) => part.kind !== 'unused' || !cut(cells, part)),
  );
  if (tidy.length > 0) readings = tidy;
  const [first, ...others] = readings;
  if (!first) throw fault;
  if (others.some(({ fields }) => JSON.stringify(fields) !== JSON.stringify(first.fields))) {
    throw new Fault(
      -1,
      'the record has accents and has lost its trailing blanks, so its fields can be cut in two ways',
    );
  }
  return first;
}

function readCells(cells: Cells, parts: readonly Part[], read: ReadFields): Decoded {
  const fields = read(cells.map((cell) => (cell.length === 1 ? cell : '\uFFFD')).join(''));
  for (const part of parts) {
    if (part.kind === 'text' && fields[part.name] !== null) fields[part.name] = cut(cells, part);
  }
  return fields;
}

function cut(cells: Cells, { from, to }: Part): string | null {
  return trimEnd(cells.slice(from - 1, to).join('')).replace(/^[\0- ]+/, '') || null;
}
