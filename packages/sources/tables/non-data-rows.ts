import { placesOf } from '../../domain/money/index.js';
import { isBlank } from './grid/grid.js';
import type { Cells, Column } from './values/reader.js';

const TOTAL = String.raw`(?:grand |sub[- ]?)?totals?|sum|summe|gesamt(?:summe|betrag)?|zwischensumme|razem|suma|ogółem|totaal|totale|total général|sous-total`;
const SUBJECT = String.raw`\p{L}{3}|\S*\d\S*`;

/** `Total`, `Total EUR`, `7AB000001 Total` or `Total for ...`, but not `Total Energies dividend`. */
const TOTAL_LABEL = new RegExp(
  String.raw`^[* ]*(?:(?:${SUBJECT}) )?(?:${TOTAL})(?::? \(?(?:${SUBJECT}|amount|debits?|credits?|receipts|payments|movements?|(?:for|account|für|konto) .*)\)?)?[:* ]*$`,
  'iu',
);

/** `Total Bank EUR`. Where a date should be, nothing else can begin so. */
const TOTAL_OF = new RegExp(String.raw`^[* ]*(?:${TOTAL}|net movement|net change)(?:[: ]|$)`, 'iu');

const isLabel = (cell: string) => cell.length <= 100 && TOTAL_LABEL.test(cell.trim());

/** A row labelled as a total, with nothing else in the columns that a row of data is known by, the date's first. */
export function isTotal(cells: Cells, keys: readonly (Column | undefined)[]): boolean {
  if (keys[0] && TOTAL_OF.test(cells[keys[0].index] ?? '')) return true;
  const isUnused = (cell = '') => isBlank(cell) || isLabel(cell);
  return keys.every((key) => !key || isUnused(cells[key.index])) && cells.some(isLabel);
}

/** A rule, a comment or a lone remark such as `Page 1 of 2`, and not a row of data that fell into one cell. */
export function isRemark(cells: Cells): boolean {
  const filled = cells.map((cell) => cell.trim()).filter(Boolean);
  if (filled.every((cell) => /^[-=_*`" ]+$/.test(cell))) return true;
  const [text = ''] = filled;
  if (filled.length > 1 || !/\p{L}{2}.* | .*\p{L}{2}|^#/u.test(text.slice(0, 200))) return false;
  const words = text.split(/[\s,;|"]+/);
  const figures = words.filter((word) => /^[-(]?\d/.test(word));
  const hasCurrency = words.some((word) => placesOf(word.toUpperCase()) !== undefined);
  return text.split(/[,;|\t]/).length < 4 && !(hasCurrency && figures.length > 1);
}
