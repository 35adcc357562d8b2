import type { Source } from '../../input/index.js';
import type { RateTable } from '../table.js';

/** The rate files that are XML or JSON, and so have no header. */
export async function rateDocument(source: Source): Promise<RateTable | undefined> {
  // Without the zero bytes of UTF-16, and without a byte-order mark.
  const start = source.head
    .toString('latin1', 0, 2048)
    .replace(/[\0\x80-\xff]/g, '')
    .trimStart();
  if (start.startsWith('<') && /eurofxref/.test(start)) return (await import('./ecb-xml.js')).ecbXml(source);
  if (/^(?:\[\s*)?\{\s*"/.test(start)) return (await import('./json.js')).jsonRates(source);
  return undefined;
}
