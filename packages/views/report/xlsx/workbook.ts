// SpreadsheetML, written as it is zipped, so that a sheet of a million rows is never held in memory.
import type { Part } from '../zip.js';
import { type Cell, STYLES, cellXml } from './cells.js';

export interface Column {
  readonly title: string;
  readonly width: number;
  readonly figure?: boolean;
}

export interface Sheet {
  readonly name: string;
  /** At most 26. */
  readonly columns: readonly Column[];
  readonly rows: Iterable<readonly Cell[]>;
  readonly hasFilter?: boolean;
}

const ROWS_PER_SHEET = 1_048_576;
const CHUNK_LENGTH = 64 * 1024;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Rows past a sheet's limit continue on `Name 2`, `Name 3` and so on. */
export function* workbookParts(sheets: Iterable<Sheet>, rowsPerSheet = ROWS_PER_SHEET): Iterable<Part> {
  const names: string[] = [];
  for (const { name, columns, rows, hasFilter = false } of sheets) {
    const iterator = rows[Symbol.iterator]();
    try {
      let next = iterator.next();
      const page = function* () {
        for (let room = rowsPerSheet - 1; room > 0 && !next.done; room--, next = iterator.next())
          yield next.value;
      };
      for (let number = 1; number === 1 || !next.done; number++) {
        names.push(number === 1 ? name : `${name} ${number}`);
        yield [`xl/worksheets/sheet${names.length}.xml`, sheetXml(columns, page(), hasFilter)];
      }
    } finally {
      iterator.return?.();
    }
  }
  for (const [path, xml] of Object.entries(indexes(names))) yield [path, [XML + xml]];
}

function* sheetXml(
  columns: readonly Column[],
  rows: Iterable<readonly Cell[]>,
  hasFilter: boolean,
): Iterable<string> {
  const widths = columns.map(
    ({ width }, index) => `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`,
  );
  const titles = columns.map(({ title, figure }): Cell => ({
    kind: figure ? 'figureTitle' : 'title',
    value: title,
  }));
  const fitted = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';
  const frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  let chunk = `${XML}<worksheet ${MAIN}>${fitted}<sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>`;
  chunk += `<cols>${widths.join('')}</cols><sheetData>${rowXml(titles, 1)}`;
  let number = 1;
  for (const row of rows) {
    chunk += rowXml(row, ++number);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  const filter = hasFilter ? `<autoFilter ref="A1:${letterOf(columns.length - 1)}${number}"/>` : '';
  yield `${chunk}</sheetData>${filter}<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>`;
}

const letterOf = (index: number) => String.fromCharCode(65 + index);

function rowXml(cells: readonly Cell[], number: number): string {
  const xml = cells.map((cell, index) => cellXml(cell, `${letterOf(index)}${number}`));
  return `<row r="${number}">${xml.join('')}</row>`;
}

function indexes(names: readonly string[]): Record<string, string> {
  const sheets = names.map(
    (name, index) => `<sheet name="${name}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  const targets = [
    ...names.map((_, index) => ['worksheet', `worksheets/sheet${index + 1}.xml`] as const),
    ['styles', 'styles.xml'] as const,
  ];
  const types = [['sheet.main', 'workbook.xml'] as const, ...targets].map(
    ([type, path]) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const defaults =
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>';
  return {
    'xl/styles.xml': `<styleSheet ${MAIN}>${STYLES}</styleSheet>`,
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>${sheets.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(targets),
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">${defaults}${types.join('')}</Types>`,
  };
}

function relationships(targets: readonly (readonly [type: string, path: string])[]): string {
  const items = targets.map(
    ([type, path], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join('')}</Relationships>`;
}
