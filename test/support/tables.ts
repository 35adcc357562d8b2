import { InputError } from '../../packages/domain/errors/index.js';
import { formatAmount } from '../../packages/domain/money/index.js';
import { readTable } from '../../packages/sources/tables/index.js';

/** A source in memory that counts the bytes it has given. */
export function sourceOf(content, chunkBytes = 65_536) {
  const bytes = Buffer.from(content);
  const source = {
    name: 'f',
    head: bytes.subarray(0, 65_536),
    bytesRead: 0,
    async *bytes() {
      for (let at = 0; at < bytes.length; at += chunkBytes) {
        const chunk = bytes.subarray(at, at + chunkBytes);
        source.bytesRead += chunk.length;
        yield chunk;
      }
    },
  };
  return source;
}

export async function readAll(content, settings = {}, chunkBytes = undefined) {
  const source = sourceOf(content, chunkBytes);
  const table = await readTable(source, settings);
  const rows = [];
  for await (const some of table.kind === 'ledger' ? table.rows() : table.days()) rows.push(...some);
  return { table, rows, source };
}

/** A row as `account currency date document amount base`. */
export function brief({ account, currency, date, document, amount, baseAmount }) {
  const base = baseAmount === null ? '-' : formatAmount(baseAmount, 2);
  return [account, currency, date, document ?? '-', formatAmount(amount, 2), base].join(' ');
}

export async function movements(content, settings = {}, chunkBytes = undefined) {
  return (await readAll(content, settings, chunkBytes)).rows.map(brief);
}

/** The message with which a file is refused. */
export async function refusal(content, settings = {}) {
  try {
    await readAll(content, settings);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the file was accepted');
}

const STYLES = `<styleSheet>
  <numFmts><numFmt numFmtId="164" formatCode="000000"/><numFmt numFmtId="165" formatCode="[Red]0.00&quot; days&quot;"/></numFmts>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>
</styleSheet>`;

export const dateCell = (serial) => ({ xml: `s="1"><v>${serial}</v>` });

/** The parts of an xlsx file of `{ title: rows }`. A cell is text, a number, null, or `{ xml }` after `<c `. */
export function workbookParts(sheets, { date1904 = false } = {}) {
  const cellXml = (cell) => {
    if (typeof cell === 'number') return `><v>${cell}</v>`;
    return (
      cell.xml ?? `t="inlineStr"><is><t>${cell.replace(/[<&]/g, (c) => `&#${c.charCodeAt(0)};`)}</t></is>`
    );
  };
  const rowXml = (cells, row) => {
    const address = (column) => String.fromCharCode(65 + column) + (row + 1);
    const xml = cells.map((cell, column) =>
      cell === null ? '' : `<c r="${address(column)}" ${cellXml(cell)}</c>`,
    );
    return `<row r="${row + 1}">${xml.join('')}</row>`;
  };
  const titles = Object.keys(sheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  return {
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>
      ${titles.map((title, n) => `<sheet name="${title}" r:id="s${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('y', 'styles', '/xl/styles.xml')}
      ${titles.map((_, n) => link(`s${n}`, 'worksheet', `worksheets/${n}.xml`)).join('')}</Relationships>`,
    'xl/styles.xml': STYLES,
    ...Object.fromEntries(
      titles.map((title, n) => [
        `xl/worksheets/${n}.xml`,
        `<x:worksheet><x:sheetData>${sheets[title].map(rowXml).join('')}</x:sheetData></x:worksheet>`,
      ]),
    ),
  };
}
