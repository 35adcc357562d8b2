import type { Place } from '../../../domain/errors/index.js';
import { quotedSplitter, splitPlain } from '../grid/cells.js';
import { recode } from '../grid/code-page.js';
import { checkedEncoding } from '../grid/text.js';
import { withSource } from '../profiles.js';
import type { Dialect, LedgerRow, Origin, TableSettings } from '../table.js';
import { conventionsOf } from '../values/convention.js';
import { Fault, placed } from '../values/fault.js';
import { type Cells, ValueReader } from '../values/reader.js';
import { f0911Layout } from './f0911.js';
import type { Layout } from './layout.js';
import { PlainLayout } from './plain.js';
import { revisedReading } from './revised.js';

/**
 * Reads stored rows again without their file. A setting beats what was stored, unless the file itself proved
 * that. The function throws InputError for a row that the new settings cannot read.
 */
export function rereadRow(
  dialect: Dialect,
  config: TableSettings,
): (raw: string, place: Place) => LedgerRow | null {
  const { source } = dialect;
  // A source that has left the config still counts as it was.
  const sources = source && { [source.name]: source.profile, ...config.sources };
  const settings = source ? withSource({ ...config, sources }, source.name) : config;
  const { origin, decode } = redecoding(dialect.origin, settings.encoding);
  const values = new ValueReader(conventionsOf(settings, dialect), () => origin);
  const splitQuoted = quotedSplitter(',');
  let layout: Layout | undefined;
  const layoutOf = (header: Cells): Layout =>
    dialect.format === 'f0911'
      ? f0911Layout(header, values, settings)
      : new PlainLayout(
          header,
          revisedReading(dialect, header, settings),
          values,
          dialect.reading !== undefined,
        );

  return (stored, place) => {
    try {
      layout ??= layoutOf(dialect.header.map(decode));
      const raw = decode(stored);
      const cells = raw.includes('"') ? splitQuoted(raw) : splitPlain(raw, ',');
      if (typeof cells === 'string') throw new Fault('the stored row is not a line of CSV');
      return layout.read(cells, place.line ?? 0, stored);
    } catch (error) {
      throw placed(error, place);
    }
  };
}

function redecoding(origin: Origin, setting?: string): { origin: Origin; decode: (text: string) => string } {
  if (origin.kind !== 'text' || origin.encoding.by === 'file' || setting === undefined) {
    return { origin, decode: (text) => text };
  }
  return {
    origin: { ...origin, encoding: { value: checkedEncoding(setting), by: 'setting' } },
    decode: (text) => recode(text, origin.encoding.value, setting),
  };
}
