import type { Member } from '../../input/index.js';
import { readXml } from './xml.js';

/** What a cell's format says about its number: that it is a day, or a code with this many digits at least. */
export type Style = 'date' | { readonly digits: number } | null;

const BUILT_IN_DATES = [
  14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58,
];

export async function readStyles(file: string, part: Member): Promise<Style[]> {
  const formats = new Map<number, Style>(BUILT_IN_DATES.map((id) => [id, 'date']));
  const styles: Style[] = [];
  let section = '';
  await readXml(file, part, {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      if (name === 'numFmt' && section === 'numFmts') formats.set(Number(numFmtId), styleOf(formatCode));
      if (name === 'xf' && section === 'cellXfs') styles.push(formats.get(Number(numFmtId)) ?? null);
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  return styles;
}

function styleOf(format: string): Style {
  if (/^0{2,64}$/.test(format)) return { digits: format.length };
  const codes = format.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /[dy]/i.test(codes) && !/[#?]|0\.0/.test(codes) ? 'date' : null;
}
