import { Viewer } from '../../../packages/books/queries/index.js';
import { postingOf, readRevision } from '../../../packages/books/queries/live/index.js';
import { formatRate } from '../../../packages/domain/money/index.js';
import { type Row, counted, html, quoted } from '../../../packages/views/report/index.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { figures, grid, pageOf } from './grid.js';
import { differenceLink, entryLink, ledgerLink, sourceLink } from './links.js';
import { badge, banner, figure, heading, panel, soft, terms } from './parts.js';

const rateOf = (base: bigint, amount: bigint) =>
  amount !== 0n && quoted(formatRate({ numerator: base, denominator: amount }, 7).replace('-', ''));

export async function differencePage({ model, base, money }: Site, { url }: Visit): Promise<Page> {
  const id = url.searchParams.get('id') ?? '';
  const found = model.differences.all.map((index) => index.revisionsOf(id));
  const partition = found.findIndex((list) => list.length > 0);
  const revisions = found[partition]?.toReversed() ?? [];
  const chosen =
    revisions.find(({ revision }) => String(revision) === url.searchParams.get('revision')) ?? revisions[0];
  const event = chosen && (await readRevision(model, partition, chosen));
  if (!event)
    throw new NotFoundError(
      'The lot engine has published no such difference. If its movement has just arrived, or the engine is not running, it has yet to.',
    );

  const viewer = new Viewer(model.books.of(partition));
  const { currency, date, document, amount, baseAmount, rateSource, matches } = event;
  const history = pageOf(url, revisions, { name: 'revisions', size: 20 });
  const revisionRows = history.shown.map((each) => {
    const { revision, difference, replaces } = each;
    const posting = postingOf(model, event, each);
    const name =
      each === chosen
        ? html`<b>Revision ${revision}</b> ${soft('shown below')}`
        : differenceLink(id, `Revision ${revision}`, revision);
    const fate =
      posting === 'due'
        ? badge('warn', 'Due')
        : posting === 'nothing'
          ? soft('nothing to post')
          : [badge('good', 'Posted'), ' ', entryLink(posting.entryId)];
    return { cells: [name, fate, ...[difference, replaces, difference - replaces].map(money)] };
  });

  const lots = pageOf(url, matches);
  const lotRows: Row[] = lots.shown.map((match) => ({
    cells: [
      match.lotDate,
      html`<bdi>${match.lotDocument}</bdi>`,
      match.lotSource ? sourceLink(viewer.source(match.lotSource)) : soft('several movements'),
      figure(viewer.foreign(match.amount, currency)),
      rateOf(match.lotBase, match.amount),
      ...[match.lotBase, match.movementBase, match.difference].map(money),
    ],
  }));
  if (matches.length > 1)
    lotRows.push({
      cells: ['Total', null, null, null, null, null, null, money(event.difference)],
      look: 'total',
    });
  const lotColumns = figures(
    `Used ${currency}`,
    'Lot rate',
    `Lot ${base}`,
    `Movement ${base}`,
    `Difference ${base}`,
  );

  const title = `Difference of ${document ?? date}`;
  const body = [
    heading(html`<bdi>${title}</bdi>`, [
      'On ',
      date,
      ' in ',
      ledgerLink(event),
      ', from ',
      sourceLink(viewer.source(event.source)),
      '.',
    ]),
    chosen !== revisions[0] &&
      banner('warn', `This is revision ${event.revision}, which a later one has replaced.`),
    terms('figures', [
      [`Difference, ${base}`, money(event.difference), `revision ${event.revision} of ${revisions.length}`],
      [`Movement, ${currency}`, figure(viewer.foreign(amount, currency))],
      [`Movement, ${base}`, baseAmount !== null && money(baseAmount)],
      ['Rate', baseAmount !== null && rateOf(baseAmount, amount), rateSource ?? "the movement's own"],
    ]),
    panel('Revisions', 'a late, corrected or cancelled movement revises what came after it', [
      grid(
        [['Revision', 'text'], ['Entry', 'fixed'], ...figures(`Difference ${base}`, 'Replaces', 'Change')],
        revisionRows,
      ),
      history.pager,
    ]),
    panel(`${counted(matches.length, 'lot')} used`, 'difference = −(lot + movement)', [
      grid(
        [['Opened', 'fixed'], ['Lot', 'text'], ['Source', 'text'], ...lotColumns],
        lotRows,
        'This revision withdraws the difference: the movement is gone, or no longer uses a lot.',
      ),
      lots.pager,
    ]),
  ];
  return { title, section: 'Ledgers', body };
}
