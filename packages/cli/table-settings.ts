import type { IngestSettings } from '../../services/ingestor/settings.js';
import { UsageError } from '../domain/errors/index.js';
import type { Config } from './config.js';
import type { TableFlags } from './options.js';

/** How tables are read. A flag beats a source, which beats `tables`. */
export function tableSettings(
  { tables, sources = {} }: Config,
  flags: TableFlags,
): NonNullable<IngestSettings['tables']> {
  const { dateOrder, decimalMark, encoding, signs, asAccount, asCurrency, source, replaces, adds } = flags;
  if (source !== undefined && !Object.hasOwn(sources, source)) {
    const known = Object.keys(sources).map((name) => `"${name}"`);
    throw new UsageError(
      `--source: the config has no source "${source}"${known.length > 0 ? `, only ${known.join(', ')}` : ''}.`,
    );
  }
  const conventions = {
    ...(dateOrder && { dateOrder }),
    ...(decimalMark && { decimalMark }),
    ...(encoding && { encoding }),
  };
  return {
    ...tables,
    ...conventions,
    sources: Object.fromEntries(
      Object.entries(sources).map(([name, profile]) => [name, { ...profile, ...conventions }]),
    ),
    source,
    signs,
    asAccount,
    asCurrency,
    overlap: replaces ? 'replaces' : adds ? 'adds' : undefined,
  };
}
