import { type LedgerSummary, exceptionList } from '../../../packages/books/queries/live/index.js';
import { isNothing, total } from '../../../packages/domain/journal/index.js';
import { abs } from '../../../packages/domain/money/index.js';
import { type Content, counted, grouped } from '../../../packages/views/report/index.js';
import { may } from '../access/roles.js';
import type { Page, Site, Visit } from '../site.js';
import { exceptionsTable } from './exceptions.js';
import { dismissalOf, filesTable, howToAddFiles } from './files.js';
import { ledgersTable } from './ledgers.js';
import { link } from './links.js';
import { banner, button, empty, heading, live, panel, terms } from './parts.js';
import { runsTable } from './runs.js';

const SHOWN = 6;
const TAKEN_BACK = 'takes back some that were posted';

const sizeOf = ({ due }: LedgerSummary) => abs(due.gain) + abs(due.loss);

const owingOf = ({ summaries }: Site) =>
  summaries.all.filter(({ isBlocked, due }) => !isBlocked && !isNothing(due));

export function dueFigures(site: Site): Content {
  const { summaries, base, money } = site;
  const owing = owingOf(site);
  const due = total(owing.map((ledger) => ledger.due));
  const blocked = summaries.all.filter(({ isBlocked }) => isBlocked).length;
  return [
    blocked > 0 &&
      banner('bad', [
        `Blocking exceptions keep ${counted(blocked, 'ledger')} out of what is due. `,
        link('/exceptions', 'See why'),
      ]),
    terms('figures', [
      [
        `Net due, ${base}`,
        money(due.gain - due.loss),
        owing.length + blocked === 0 ? 'Nothing is due.' : 'realized and not yet posted',
      ],
      [`Gains due, ${base}`, money(due.gain), due.gain < 0n && TAKEN_BACK],
      [`Losses due, ${base}`, money(due.loss), due.loss < 0n && TAKEN_BACK],
      ['Ledgers with entries due', grouped(owing.length), `of ${grouped(summaries.all.length)}`],
    ]),
  ];
}

export function overviewPage(site: Site, { user }: Visit): Page {
  const { model, summaries, base } = site;
  const [ledgers, files, runs] = [summaries.all, model.allFiles(), model.runs()];
  const exceptions = exceptionList(model, ledgers, { withUnreadable: true });
  const isAnyBlocked = ledgers.some(({ isBlocked }) => isBlocked);
  const largest = owingOf(site)
    .sort((a, b) => Number(sizeOf(b) - sizeOf(a)))
    .slice(0, SHOWN);
  // A refusal must not scroll away behind the night's other files.
  const refused = files
    .filter((file) => file.status === 'refused' && !dismissalOf(site, file))
    .slice(0, SHOWN / 2);
  const recent = [...new Set([...refused, ...files])].slice(0, SHOWN);

  const content =
    files.length + ledgers.length + exceptions.count === 0
      ? panel('Nothing to value yet', null, empty(howToAddFiles(site)))
      : [
          dueFigures(site),
          panel(
            'What is due',
            link('/ledgers', `All ledgers (${grouped(ledgers.length)})`),
            ledgersTable(
              site,
              largest,
              isAnyBlocked ? 'Nothing is due outside the blocked ledgers.' : 'Nothing is due.',
            ),
          ),
          panel(
            'Exceptions',
            link('/exceptions', `All exceptions (${grouped(exceptions.count)})`),
            exceptionsTable(exceptions.slice(0, SHOWN)),
          ),
          panel(
            'Files',
            link('/files', `All files (${grouped(files.length)})`),
            filesTable(site, recent, howToAddFiles(site)),
          ),
          panel(
            'Runs',
            link('/runs', `All runs (${grouped(runs.length)})`),
            runsTable(site, runs.slice(0, SHOWN)),
          ),
        ];
  const body = [
    heading(
      'Overview',
      `Exchange differences in ${base}, of all dates.`,
      may(user, 'prepare') && button('/proof', 'Run a proof', 'primary'),
    ),
    live('overview', content),
  ];
  return { title: 'Overview', section: 'Overview', body, refresh: 'live' };
}
