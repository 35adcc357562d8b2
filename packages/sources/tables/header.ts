import { type GridRow, isBlank } from './grid/grid.js';
import type { Cells, Column } from './values/reader.js';

/** A table's header row, with the title rows above it. */
export interface Header extends GridRow {
  readonly above: readonly GridRow[];
}

/** A column's title without case, accents, spaces and punctuation. */
export function keyOf(title: string): string {
  return title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');
}

export function columnsOf(header: Cells): (Column & { readonly key: string })[] {
  return header.map((cell, index) => ({ index, title: cell.trim().replace(/\s+/g, ' '), key: keyOf(cell) }));
}

/** Equal for rows that say the same, whatever their case, spacing and empty cells at the end. */
export function fingerprint(cells: Cells): string {
  return cells
    .slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1)
    .map(keyOf)
    .join();
}
