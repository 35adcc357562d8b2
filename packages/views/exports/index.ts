import type { EntryView } from '../../books/queries/index.js';
import { csv } from './csv.js';
import { type JdeSettings, f0911z1 } from './f0911z1.js';
import type { Format } from './format.js';
import { hledger } from './hledger.js';

export { type JdeSettings, checkF0911z1Account, checkJdeSettings } from './f0911z1.js';

export const JOURNAL_FORMATS = ['json', 'csv', 'f0911z1', 'hledger'] as const;
export type JournalFormat = (typeof JOURNAL_FORMATS)[number];

export interface ExportSettings {
  readonly jde?: JdeSettings | undefined;
}

const json: Format = {
  opening: '[',
  entry: (entry) => `\n  ${JSON.stringify(entry)}`,
  separator: ',',
  closing: '\n]\n',
};

/** The entries as a file, in chunks that each end with a whole entry. */
export async function* exportJournal(
  entries: AsyncIterable<EntryView> | Iterable<EntryView>,
  format: JournalFormat,
  settings: ExportSettings = {},
): AsyncIterable<string> {
  const chosen = format === 'f0911z1' ? f0911z1(settings.jde) : { json, csv, hledger }[format];
  const { opening, entry: write, separator = '', closing = '' } = chosen;
  let first = true;
  for await (const entry of entries) {
    yield (first ? opening : separator) + write(entry);
    first = false;
  }
  yield first ? opening + closing : closing;
}
