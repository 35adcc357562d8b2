import { epochDay } from '../../../domain/calendar/index.js';
import { AMOUNT_PLACES, Money } from '../../../domain/money/index.js';
import { escaped } from '../markup.js';

/** There is no kind of cell that holds a formula. */
export type Cell =
  | string
  | number
  | null
  | Money
  | { readonly kind: 'rate' | 'date' | 'title' | 'figureTitle'; readonly value: string };

const AMOUNT_FORMATS = Array.from({ length: AMOUNT_PLACES + 1 }, (_, places) =>
  places === 0 ? '#,##0' : `#,##0.${'0'.repeat(places)}`,
);
const NUMBER_FORMATS = ['yyyy\\-mm\\-dd', '0.0000##########', ...AMOUNT_FORMATS];
const FIRST_CUSTOM_FORMAT = 164;

/** Positions in `CELL_STYLES`. An amount's is `amount` plus its places. */
const STYLE = {
  plain: 0,
  text: 1,
  guarded: 2,
  longFigure: 3,
  title: 4,
  figureTitle: 5,
  date: 6,
  rate: 7,
  amount: 8,
};

const style = (attributes: string, alignment: string) =>
  `<xf xfId="0" ${attributes} applyAlignment="1"><alignment ${alignment}/></xf>`;
const TITLE = 'fontId="1" fillId="2" applyFont="1" applyFill="1"';
const CELL_STYLES = [
  '<xf xfId="0"/>',
  style('', 'horizontal="left" indent="1"'),
  style('quotePrefix="1"', 'horizontal="left" indent="1"'),
  style('quotePrefix="1"', 'horizontal="right"'),
  style(TITLE, 'horizontal="left" indent="1"'),
  style(TITLE, 'horizontal="right"'),
  ...NUMBER_FORMATS.map((_, index) =>
    style(
      `numFmtId="${FIRST_CUSTOM_FORMAT + index}" applyNumberFormat="1"`,
      index === 0 ? 'horizontal="left" indent="1"' : 'horizontal="right"',
    ),
  ),
];

const list = (name: string, items: readonly string[]) =>
  `<${name} count="${items.length}">${items.join('')}</${name}>`;
const fill = (pattern: string, color = '') =>
  `<fill><patternFill patternType="${pattern}">${color}</patternFill></fill>`;

/** The content of `styles.xml`. */
export const STYLES = [
  list(
    'numFmts',
    NUMBER_FORMATS.map(
      (code, index) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + index}" formatCode="${code}"/>`,
    ),
  ),
  list('fonts', [
    '<font><sz val="11"/><name val="Calibri"/></font>',
    '<font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font>',
  ]),
  list('fills', [fill('none'), fill('gray125'), fill('solid', '<fgColor rgb="FF1D3A5F"/>')]),
  list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
  list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
  list('cellXfs', CELL_STYLES),
  list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
].join('');

const SIGNIFICANT_DIGITS = 15;
const LONGEST_TEXT = 32_767;
const SERIAL_OF_1970 = 25_569;
/** Excel counts a 29 February 1900, so its days before that are wrong. */
const FIRST_DATE = '1900-03-01';

export function cellXml(cell: Cell, reference: string): string {
  const number = (value: string | number, style: number) =>
    `<c r="${reference}" s="${style}"><v>${value}</v></c>`;
  const text = (value: string, style: number) =>
    `<c r="${reference}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${textXml(value)}</t></is></c>`;

  if (cell === null) return '';
  if (typeof cell === 'number') return number(cell, STYLE.plain);
  // The quote prefix keeps text from turning into a formula when someone edits the cell.
  if (typeof cell === 'string') return text(cell, /^\s*[=+\-@]/.test(cell) ? STYLE.guarded : STYLE.text);

  const figure = (value: string, style: number) =>
    fitsNumber(value) ? number(value, style) : text(value, STYLE.longFigure);
  if (cell instanceof Money)
    return figure(cell.toString(), STYLE.amount + Math.min(cell.places, AMOUNT_PLACES));

  const { kind, value } = cell;
  if (kind === 'title' || kind === 'figureTitle') return text(value, STYLE[kind]);
  if (kind === 'date') {
    return value < FIRST_DATE
      ? text(value, STYLE.text)
      : number(epochDay(value) + SERIAL_OF_1970, STYLE.date);
  }
  return figure(value, STYLE.rate);
}

function fitsNumber(figure: string): boolean {
  const [, whole, fraction = ''] = /^-?(\d+)(?:\.(\d*?)0*)?$/.exec(figure) ?? [];
  return whole !== undefined && (whole + fraction).replace(/^0+/, '').length <= SIGNIFICANT_DIGITS;
}

/** Excel reads `_x0041_` as a character, unless its underscore is written the same way. */
function textXml(text: string): string {
  return escaped(text.slice(0, LONGEST_TEXT)).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
}
