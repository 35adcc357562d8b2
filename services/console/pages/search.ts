import { findEntry, findMovements, rowsMatching } from '../../../packages/books/queries/live/index.js';
import { counted } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { filesTable } from './files.js';
import { matcher, queryOf } from './filters.js';
import { pageOf } from './grid.js';
import { ledgersTable } from './ledgers.js';
import { href, link, runHref } from './links.js';
import { movementsTable } from './movements.js';
import { heading, panel } from './parts.js';

const MOST_MOVEMENTS = 200;
const SHOWN = 10;

/** A run's or an entry's id leads straight to it, and words that match only ledgers to their list. */
export async function searchPage(site: Site, { url }: Visit): Promise<Page | string> {
  const { model, summaries } = site;
  const query = queryOf(url);
  const id = query.toUpperCase();
  if (model.run(id)) return runHref(id);
  if (await findEntry(model, id)) return `/entries/${encodeURIComponent(id)}`;
  const [toLedgers, toFiles] = [href('/ledgers', { q: query }), href('/files', { q: query })];
  if (query === '') return toLedgers;

  const matches = matcher(url);
  const movements = await findMovements(model, summaries.all, {
    matches: rowsMatching(query),
    limit: MOST_MOVEMENTS,
  });
  const ledgers = summaries.all.filter(({ account, currency }) => matches(account, currency));
  const files = model
    .allFiles()
    .filter(({ name, fileId }) => matches(name) || (query.length >= 8 && fileId.startsWith(query)));
  const isState = /^(due|blocked)$/i.test(query);
  if (movements.length + files.length === 0 && (ledgers.length > 0 || isState)) return toLedgers;

  const { shown, pager } = pageOf(url, movements);
  const body = [
    heading('Search', `What matches “${query}”. An amount is found with either sign, in either currency.`),
    ledgers.length > 0 &&
      panel(
        counted(ledgers.length, 'ledger'),
        link(toLedgers, 'Show all'),
        ledgersTable(site, ledgers.slice(0, SHOWN), null),
      ),
    files.length > 0 &&
      panel(
        counted(files.length, 'file'),
        link(toFiles, 'Show all'),
        filesTable(site, files.slice(0, SHOWN), null),
      ),
    panel(
      counted(movements.length, 'movement'),
      movements.length === MOST_MOVEMENTS && 'There may be more: add a word, such as a month as 2025-01.',
      [movementsTable(site, shown, `No movement matches “${query}”.`), pager],
    ),
  ];
  return { title: 'Search', body };
}
