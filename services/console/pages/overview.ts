import type { LedgerSummary } from '../../../packages/books/queries/live/index.js';
import { isNothing, total } from '../../../packages/domain/journal/index.js';
import { abs } from '../../../packages/domain/money/index.js';
import { counted, grouped } from '../../../packages/views/report/index.js';
import type { Page, Site } from '../site.js';
import { exceptionsTable } from './exceptions.js';
import { fileCounts, filesOf, filesTable, howToAddFiles } from './files.js';
import { ledgersTable } from './ledgers.js';
import { link } from './links.js';
import { banner, button, empty, heading, live, panel, terms } from './parts.js';
import { runsOf, runsTable } from './runs.js';

const SHOWN = 6;
const TAKEN_BACK = 'takes back some that were posted';

const sizeOf = ({ due }: LedgerSummary) => abs(due.gain) + abs(due.loss);

export function overviewPage(site: Site): Page {
  const { summaries, base, money } = site;
  const [ledgers, files, runs, exceptions] = [
    summaries.all,
    filesOf(site),
    runsOf(site),
    summaries.exceptions(),
  ];
  const blocked = ledgers.filter(({ isBlocked }) => isBlocked);
  const owing = ledgers.filter(({ isBlocked, due }) => !isBlocked && !isNothing(due));
  const due = total(owing.map((ledger) => ledger.due));
  const largest = owing.toSorted((a, b) => Number(sizeOf(b) - sizeOf(a))).slice(0, SHOWN);
  // A refusal must not scroll away behind the night's other files.
  const refused = files.filter(({ status }) => status === 'refused').slice(0, SHOWN / 2);
  const recent = [...new Set([...refused, ...files])].slice(0, SHOWN);

  const content =
    files.length + ledgers.length + exceptions.count === 0
      ? panel('Nothing to value yet', null, empty(howToAddFiles(site)))
      : [
          blocked.length > 0 &&
            banner('bad', [
              `Blocking exceptions keep ${counted(blocked.length, 'ledger')} out of what is due. `,
              link('/exceptions', 'See why'),
            ]),
          terms('figures', [
            [`Net due, ${base}`, money(due.gain - due.loss), 'realized and not yet posted'],
            [`Gains due, ${base}`, money(due.gain), due.gain < 0n && TAKEN_BACK],
            [`Losses due, ${base}`, money(due.loss), due.loss < 0n && TAKEN_BACK],
            ['Ledgers with entries due', grouped(owing.length), `of ${grouped(ledgers.length)}`],
            ['Files', grouped(files.length), fileCounts(files)],
          ]),
          panel(
            'What is due',
            link('/ledgers', `All ledgers (${grouped(ledgers.length)})`),
            ledgersTable(
              site,
              largest,
              blocked.length > 0 ? 'Nothing is due outside the blocked ledgers.' : 'Nothing is due.',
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
            filesTable(recent, howToAddFiles(site)),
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
      `Exchange differences in ${base}, on all that has arrived.`,
      button('/proof', 'Run a proof', 'primary'),
    ),
    live('overview', content),
  ];
  return { title: 'Overview', section: 'Overview', body, refresh: 'live' };
}
