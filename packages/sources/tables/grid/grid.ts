import type { Origin } from '../table.js';

/** The most characters in a line of text, or in the cells of a row. */
export const LINE_LIMIT = 65_536;

export interface GridRow {
  /** The line on which the row starts. */
  readonly line: number;
  readonly cells: readonly string[];
  /** The cells as a comma-separated line, where the file happens to have them so. */
  readonly raw: string | null;
  /** False for a last row without a line end, which may have been cut short. */
  readonly ended: boolean;
}

/** A text file or a worksheet as rows of cells, without its empty rows. */
export interface Grid {
  readonly name: string;
  origin(): Origin;
  /** From the top, as often as asked. The rows before a fault are yielded before it is thrown. */
  rows(): AsyncIterable<GridRow[]>;
}

export function isBlank(cell: string): boolean {
  return cell.trim() === '';
}

/** Passes on what `fill` gathered even if it throws, so that a file's faults are met in their order. */
export function* gathered<T>(fill: (items: T[]) => void): Iterable<T[]> {
  const items: T[] = [];
  try {
    fill(items);
  } finally {
    if (items.length > 0) yield items;
  }
}
