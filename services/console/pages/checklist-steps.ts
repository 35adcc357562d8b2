import type { Run } from '../../../packages/books/queries/index.js';
import type { Checklist } from '../../../packages/books/queries/live/index.js';
import { type Content, counted, grouped, html } from '../../../packages/views/report/index.js';
import { type Permission, may } from '../access/roles.js';
import type { Site, Visit } from '../site.js';
import { howToAddFiles } from './files.js';
import { fileLink, href, ledgerLink, link, runLink } from './links.js';
import { button, monthName } from './parts.js';

export interface Step {
  readonly title: string;
  readonly isDone: boolean;
  /** In a sentence or two. */
  readonly state: Content;
  readonly actions: Content;
}

const NAMED = 5;

function listed(items: readonly Content[]): Content {
  const named = items.slice(0, NAMED).map((item, n) => [n > 0 && ', ', item]);
  return [named, items.length > NAMED && ` and ${grouped(items.length - NAMED)} more`];
}

const postedBy = (runs: readonly Run[]): Content =>
  runs.length > 0 && [' Posted by ', listed(runs.map(({ request }) => runLink(request.runId))), '.'];

export function stepsOf(site: Site, { user }: Visit, checklist: Checklist): Step[] {
  const { base, money } = site;
  const { month, files, questions, breaks, realized, revalued, closed, isEmpty } = checklist;
  const [period, name] = [{ period: month.name }, monthName(month)];
  const toBreaks = href('/reconciliation', { asOf: month.to });
  const offer = (needs: Permission, to: string, text: string, isNext: boolean) =>
    may(user, needs) && button(to, text, isNext ? 'primary' : undefined);
  const next = [files, questions, breaks, realized, revalued, closed].find(({ isDone }) => !isDone);
  const hasNoFile = isEmpty && site.model.allFiles().length === 0;

  const steps: Step[] = [
    {
      title: 'Files complete',
      isDone: files.isDone,
      state: [
        hasNoFile ? howToAddFiles(site) : `${counted(files.movements, 'movement')} dated in ${name}.`,
        files.refused.length > 0 && [
          ' Refused and not dismissed: ',
          listed(files.refused.map(fileLink)),
          '.',
        ],
        files.missing > 0 && [
          ' ',
          link(toBreaks, `${counted(files.missing, 'gap')} in the daily files`),
          '.',
        ],
        files.unreadable > 0 && [
          ' ',
          link('/exceptions', counted(files.unreadable, 'unreadable message')),
          '.',
        ],
      ],
      actions: offer('prepare', '/upload', 'Upload files', next === files),
    },
    {
      title: 'Questions answered',
      isDone: questions.isDone,
      state: questions.isDone
        ? `No ledger is blocked up to ${month.to}.`
        : [
            `${counted(questions.blocked.length, 'ledger')} blocked up to ${month.to}: `,
            listed(questions.blocked.map(ledgerLink)),
            '.',
          ],
      actions:
        !questions.isDone &&
        offer(
          'read',
          href('/exceptions', { ...period, only: 'blocking' }),
          'See the questions',
          next === questions,
        ),
    },
    {
      title: 'Breaks explained',
      isDone: breaks.isDone,
      state:
        breaks.checked === 0
          ? `There is nothing to compare with up to ${month.to}.`
          : `${counted(breaks.checked, 'comparison')} as of ${month.to}: ${counted(breaks.open, 'open break')}, ${grouped(breaks.explained)} explained.`,
      actions: breaks.checked > 0 && offer('read', toBreaks, 'See the breaks', next === breaks),
    },
    {
      title: 'Realized differences posted',
      isDone: realized.isDone,
      state: [
        realized.ledgers > 0
          ? html`Due up to ${month.to}: net <b>${money(realized.due.gain - realized.due.loss)} ${base}</b> in
              ${counted(realized.ledgers, 'ledger')}.`
          : `Nothing is due up to ${month.to}.`,
        !questions.isDone && ' Blocked ledgers cannot be posted, and their figures are incomplete.',
        postedBy(realized.runs),
      ],
      actions: offer('prepare', href('/proof', { cutOff: month.to }), 'Run a proof', next === realized),
    },
    {
      title: 'Open lots revalued',
      isDone: revalued.isDone,
      state: [
        revalued.lacking > 0
          ? `${counted(revalued.lacking, 'balance')} to revalue at ${month.to}.`
          : revalued.runs.length > 0
            ? `Revalued at ${month.to}.`
            : `There is nothing to revalue at ${month.to}.`,
        postedBy(revalued.runs),
        revalued.isStale && ' The books have changed since, so revalue again.',
        revalued.unratedCurrencies.length > 0 && [
          ' ',
          link(href('/rates', period), 'No closing rate'),
          ' for ',
          listed(revalued.unratedCurrencies),
          '.',
        ],
      ],
      actions: offer(
        'prepare',
        href('/proof', { kind: 'unrealized', cutOff: month.to }),
        'Revalue',
        next === revalued,
      ),
    },
    {
      title: 'Period closed',
      isDone: closed.isDone,
      state: closed.isDone
        ? `Closed through ${closed.closedThrough}.`
        : `After the close, no entry can be dated on or before ${month.to}.`,
      actions: [
        button(href('/report', period), 'Period report'),
        closed.isDone
          ? offer('request', href('/reopen', { from: month.from }), 'Reopen', false)
          : offer('approve', href('/close', period), `Close ${name}`, next === closed),
      ],
    },
  ];
  return isEmpty
    ? steps.map((step, n) =>
        n === 0 ? step : { ...step, isDone: false, state: 'Waits for the first movement.', actions: null },
      )
    : steps;
}
