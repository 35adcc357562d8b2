/** What a run's report says besides the ledgers' own exceptions. */
import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type LedgerName,
  RUN_KINDS,
  type RunRequest,
  type Selection,
  isSelected,
  isUpTo,
  openDate,
} from '../../domain/journal/index.js';
import { type Amount, formatAmount } from '../../domain/money/index.js';
import type { Finding } from '../../streams/events/index.js';
import { type Books, Revaluations, closingValue, isBlocked } from '../valuation/index.js';
import { NO_QUESTION } from './exception-views.js';
import type { ExceptionView } from './model.js';
import type { Run } from './runs.js';

function notice(code: string, ledger: LedgerName | null, message: string, blocking = false): ExceptionView {
  const { account = null, currency = null } = ledger ?? {};
  return { code, account, currency, blocking, message, source: null, ...NO_QUESTION };
}

/** `books` are as they stood at the run's mark. A blocking notice names a ledger that the writer kept out. */
export function runNotices({ request, outcomes, entries }: Run, books: readonly Books[]): ExceptionView[] {
  if (request.reverses !== null) return [];
  const format = (amount: Amount) => formatAmount(amount, books[0]?.base.places ?? 2);
  // A revaluation's own entries put right the one of its date.
  const isRenewed = ({ glDate }: { glDate: IsoDate }) =>
    RUN_KINDS[request.kind].revalues && glDate === (request.glDate ?? request.cutOff);
  return [
    ...outcomes.flatMap(({ findings }) => findings.flatMap((finding) => describe(finding, format) ?? [])),
    ...noSuchLedger(request, books),
    ...(entries > 0 ? summaryInOtherMonth(request) : []),
    ...cashAccountsAsResult(request, books),
    ...staleRevaluations(books, request, request.cutOff, request.closedThrough, isRenewed),
  ];
}

function describe(finding: Finding, format: (amount: Amount) => string): ExceptionView | undefined {
  const { code, account, currency, gain, loss, date } = finding;
  const amounts = `gains of ${format(gain)} and losses of ${format(loss)}`;
  const text = {
    'out-of-balance': `is kept out: what was valued differs from what is posted and due by ${amounts}. "lotstream replay" rebuilds both from the log.`,
    'realized-due': `has realized ${amounts} still to post, so its cash account will not be at the closing rate until a final run posts them.`,
    'dated-early': `gets an entry with a G/L date before ${date}, the day that it is for. Check --gl-date, or give a cut-off.`,
  }[code];
  return text === undefined
    ? undefined
    : notice(code, finding, `${account} ${currency} ${text}`, code === 'out-of-balance');
}

function noSuchLedger(selection: Selection, partitions: readonly Books[]): ExceptionView[] {
  const { account, currency } = selection;
  if (account === null && currency === null) return [];
  if (partitions.some((books) => !books.ledgers(selection)[Symbol.iterator]().next().done)) return [];
  const what = [account && `of account ${account}`, currency && `in ${currency}`].filter(Boolean).join(' ');
  return [notice('no-such-ledger', null, `There is no ledger ${what}. "lotstream lots" lists the ledgers.`)];
}

function summaryInOtherMonth(request: RunRequest): ExceptionView[] {
  const { kind, summarize, cutOff, closedThrough } = request;
  if (!summarize || cutOff === null || RUN_KINDS[kind].revalues) return [];
  const glDate = openDate(request.glDate ?? request.runDate, closedThrough);
  const expected = openDate(cutOff, closedThrough);
  if (glDate.slice(0, 7) === expected.slice(0, 7)) return [];
  const message = `The summary up to ${cutOff} is dated ${glDate}, in another month. --gl-date ${expected} would keep it in its own.`;
  return [notice('summary-in-other-month', null, message)];
}

function cashAccountsAsResult(request: RunRequest, partitions: readonly Books[]): ExceptionView[] {
  const mapped = new Set(partitions[0]?.settings.controls.cashAccounts());
  // A ledger that has no G/L number is its own cash account.
  const isCash = (glAccount: string) =>
    mapped.has(glAccount) ||
    partitions.some((books) =>
      [...books.ledgers({ account: glAccount, currency: null })].some(
        (ledger) => books.settings.controls.cashAccountOf(ledger) === glAccount,
      ),
    );
  return Object.entries({ gains: request.gainsAccount, losses: request.lossesAccount })
    .filter(([, glAccount]) => glAccount !== null && isCash(glAccount))
    .map(([role, glAccount]) =>
      notice(
        'account-is-cash',
        null,
        `The ${role} account ${glAccount} is also a cash account, so the result would not show in it.`,
      ),
    );
}

/** Each costs a rewind of the ledgers, and where no period is ever closed they would never end. */
const DATES_CHECKED = 3;

/** The posted revaluations of open days up to `through` that the books no longer agree with. */
export function staleRevaluations(
  partitions: readonly Books[],
  selection: Selection,
  through: IsoDate | null,
  closedThrough = partitions[0]?.settings.closedThrough ?? null,
  isRenewed: (revaluation: { glDate: IsoDate }) => boolean = () => false,
): ExceptionView[] {
  const notices: ExceptionView[] = [];
  for (const books of partitions) {
    const revaluations = new Revaluations(books);
    const standing = revaluations
      .standing(closedThrough)
      .filter((each) => isUpTo(each.asOf, through) && !isRenewed(each));
    const dates = [...new Set(standing.map(({ glDate }) => glDate))].sort().slice(-DATES_CHECKED);
    for (const ledger of dates.length > 0 ? books.ledgers(selection) : []) {
      const latest = dates.flatMap(
        (date) => standing.find((each) => each.glDate === date && isSelected(ledger, each)) ?? [],
      );
      // A ledger can only be rewound further.
      for (const posted of latest.sort((x, y) => y.asOf.localeCompare(x.asOf))) {
        const { asOf, glDate, runId } = posted;
        const closing = closingValue(books, ledger.asOf(asOf), asOf);
        if (!closing || isBlocked(books, ledger)) continue;
        const [then, now] = [
          revaluations.unrealizedIn(posted, ledger),
          closing.value - ledger.state.totals.baseBalance,
        ];
        if (then === now) continue;
        const [was, is] = [then, now].map((amount) => formatAmount(amount, books.base.places));
        const command = `lotstream revalue --as-of ${asOf}${glDate === asOf ? '' : ` --gl-date ${glDate}`}`;
        const message = `${ledger.account} ${ledger.currency} was revalued by ${was} at ${asOf} in run ${runId}, and the books now give ${is}. "${command}" shows the change to post.`;
        notices.push(notice('stale-revaluation', ledger, message));
      }
    }
  }
  return notices;
}
