import { posix } from 'node:path';
import { InputError } from '../../../domain/errors/index.js';
import {
  DEFAULT_LIMITS,
  type Member,
  type Source,
  collect,
  describeSize,
  inMemory,
  membersOf,
} from '../../input/index.js';
import type { Grid } from '../grid/grid.js';
import { sheetGrid } from './sheet.js';
import { readStyles } from './styles.js';
import { CellText, damaged, readXml } from './xml.js';

const MiB = 2 ** 20;

/** The packed workbook and the parts that its sheets share are held in memory; the sheets are streamed. */
const LIMITS = { packed: 128 * MiB, sharedPart: 128 * MiB, unpacked: 2048 * MiB };

export interface Sheet {
  readonly title: string;
  readonly grid: Grid;
}

export async function openWorkbook(source: Source): Promise<Sheet[]> {
  const file = source.name;
  const tooLarge = (what: string, limit: number) =>
    new InputError({ file }, `${what} larger than the limit of ${describeSize(limit)}; save it as CSV`);

  const packed = await collect(source.bytes(), LIMITS.packed + 1);
  if (packed.length > LIMITS.packed) throw tooLarge('is a workbook', LIMITS.packed);
  const members = await membersOf(inMemory(file, packed), {
    ...DEFAULT_LIMITS,
    unpackedBytes: LIMITS.unpacked,
  });
  const parts = new Map(members.map((member) => [member.path.toLowerCase(), member]));
  if (!parts.has('xl/workbook.xml')) {
    const reason =
      'is not an .xlsx workbook; save another kind of spreadsheet as .xlsx or CSV, and unpack an archive';
    throw new InputError({ file }, reason);
  }
  function partAt(path: string, limit = LIMITS.sharedPart): Member {
    const part = parts.get(path.toLowerCase());
    if (!part) throw damaged(file, `${path} is missing`);
    if (part.size > limit) throw tooLarge(`has a part ${path}`, limit);
    return part;
  }

  const links = await readLinks(file, partAt('xl/_rels/workbook.xml.rels'));
  const { tabs, epoch } = await readTabs(file, partAt('xl/workbook.xml'));
  const [strings, styles] = ['sharedStrings', 'styles'].map((type) =>
    links.find((link) => link.type === type),
  );
  const shared = {
    epoch,
    strings: strings ? await readStrings(file, partAt(strings.path)) : [],
    styles: styles ? await readStyles(file, partAt(styles.path)) : [],
  };
  return tabs.flatMap(({ title, id }) => {
    const link = links.find((link) => link.id === id);
    if (!link) throw damaged(file, `the sheet "${title}" is missing`);
    if (link.type !== 'worksheet') return [];
    const name = tabs.length > 1 ? `${file}[${title}]` : file;
    return [{ title, grid: sheetGrid(name, partAt(link.path, LIMITS.unpacked), shared) }];
  });
}

async function readLinks(file: string, part: Member) {
  const links: { id: string; type: string; path: string }[] = [];
  await readXml(file, part, {
    open(name, { Id: id = '', Type: type = '', Target: target = '' }) {
      if (name !== 'Relationship') return;
      links.push({ id, type: posix.basename(type), path: posix.resolve('/xl', target).slice(1) });
    },
  });
  return links;
}

async function readTabs(file: string, part: Member) {
  const book = { tabs: [] as { title: string; id: string | undefined }[], epoch: 1900 as 1900 | 1904 };
  await readXml(file, part, {
    open(name, attributes) {
      if (name === 'workbookPr' && ['1', 'true'].includes(attributes.date1904 ?? '')) book.epoch = 1904;
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      book.tabs.push({ title: attributes.name ?? '', id });
    },
  });
  return book;
}

async function readStrings(file: string, part: Member): Promise<string[]> {
  const strings: string[] = [];
  const cell = new CellText();
  await readXml(file, part, {
    open: (name) => cell.open(name),
    text: (text) => cell.text(text),
    close: (name) => (name === 'si' ? strings.push(cell.take()) : cell.close(name)),
  });
  return strings;
}
