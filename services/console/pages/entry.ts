import { findEntry, revisionsBehind } from '../../../packages/books/queries/live/index.js';
import { basisIdOf, outstanding, total } from '../../../packages/domain/journal/index.js';
import { formatAmount } from '../../../packages/domain/money/index.js';
import type { Entry } from '../../../packages/streams/events/index.js';
import {
  type Content,
  type Html,
  type Row,
  counted,
  entriesTable,
  html,
} from '../../../packages/views/report/index.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { figures, grid, pageOf } from './grid.js';
import { differenceLink, entryLink, ledgerLink, runLink } from './links.js';
import { badge, banner, empty, figure, heading, panel, soft, terms } from './parts.js';
import { gridOf } from './report-grid.js';

/** Without the report's total, which would be that of one page. */
export function entriesGrid({ model }: Site, entries: readonly Entry[], ifEmpty?: Content): Html {
  const { columns, rows } = gridOf(entriesTable('', entries, model.pipeline.base), {
    Entry: (id) => entryLink(id),
  });
  return grid(
    columns,
    rows.filter(({ look }) => look !== 'total'),
    ifEmpty,
  );
}

export async function entryPage(site: Site, { url, params: { id = '' } }: Visit): Promise<Page> {
  const found = await findEntry(site.model, id);
  if (!found) throw new NotFoundError(`There is no entry ${id}.`);
  const { entry, isPosted } = found;
  const about = [
    entry.description,
    ' of ',
    ledgerLink(entry),
    isPosted ? ', posted by run ' : ', due in proof ',
    runLink(entry.runId),
    '.',
  ];
  const body = [
    heading([`Entry ${id} `, isPosted ? badge('good', 'Posted') : badge('plain', 'Proof')], about),
    panel('Journal lines', null, entriesGrid(site, [entry])),
    entry.isPriorPeriod && banner('warn', 'A prior-period adjustment: its movements lie in a closed period.'),
    entry.reverses !== null
      ? banner('plain', ['It is the exact opposite of entry ', entryLink(entry.reverses), '.'])
      : entry.kind === 'realized'
        ? differencesBehind(site, entry, url)
        : revaluationBehind(site, entry),
  ];
  return { title: `Entry ${id}`, section: 'Runs', body };
}

function differencesBehind({ model, base, money }: Site, entry: Entry, url: URL): Content {
  const revisions = revisionsBehind(model, entry);
  const sum = total(revisions.map(({ difference, replaces }) => outstanding(difference, replaces)));
  const agrees = sum.gain === entry.gain && sum.loss === entry.loss;
  const { shown, pager } = pageOf(url, revisions);
  const rows: Row[] = shown.map(({ id, date, document, revision, difference, replaces }) => {
    const { gain, loss } = outstanding(difference, replaces);
    const name = differenceLink(id, html`<bdi>${document ?? 'no document'}</bdi>`, revision);
    return { cells: [date, name, revision, ...[difference, replaces, gain, loss].map(money)] };
  });
  const totals: Row = {
    cells: [
      'Total',
      agrees && soft('agrees with the entry'),
      null,
      null,
      null,
      money(sum.gain),
      money(sum.loss),
    ],
    look: 'total',
  };
  const columns = figures('Revision', `Difference ${base}`, 'Replaces', 'To gains', 'To losses');
  return [
    !agrees &&
      banner(
        'bad',
        'These differences do not add up to the entry. Unless the console is still reading the log, run "lotstream replay".',
      ),
    panel('Differences that it settles', counted(revisions.length, 'revision'), [
      grid([['Date', 'fixed'], ['Document', 'text'], ...columns], [...rows, totals]),
      pager,
    ]),
  ];
}

function revaluationBehind({ model, base, money }: Site, entry: Entry): Content {
  const partition = model.partitionOf(entry);
  const request = model.run(entry.runId)?.request;
  const found = model.differences
    .of(partition)
    .revaluationIn(request ? basisIdOf(request) : entry.runId, entry);
  const title = `Open lots at the end of ${entry.date ?? ''}`;
  if (!found) return panel(title, null, empty('The console has not read this revaluation yet.'));
  const { balance, baseBalance, unrealized, rateSource } = found;
  const places = model.books.of(partition).placesOf(entry.currency) ?? 2;
  const net = entry.kind === 'reversal' ? entry.loss - entry.gain : entry.gain - entry.loss;
  return panel(
    title,
    "the run's report lists each lot",
    terms('figures', [
      [`Balance, ${entry.currency}`, figure(formatAmount(balance, places))],
      [`Value, ${base}`, money(baseBalance + unrealized), rateSource && `rate table: ${rateSource}`],
      [`Cost, ${base}`, money(baseBalance)],
      [`Unrealized, ${base}`, money(unrealized)],
      [`Posted before, ${base}`, money(unrealized - net), 'for the same day'],
    ]),
  );
}
