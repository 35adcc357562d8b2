import type { IsoDate } from '../../domain/calendar/index.js';
import {
  type Cause,
  EXCEPTIONS,
  type Feed,
  type Question,
  type RowException,
  type Source,
  codeOf,
  effectOf,
  feedCounts,
  hasOddOpeningLot,
  openingCost,
  startsOverdrawn,
} from '../../domain/fifo/index.js';
import {
  type StoredLedger,
  closingRateQuestion,
  closingValue,
  configuredPicks,
  ledgerQuestions,
} from '../valuation/index.js';
import type { ExceptionView, SourceView } from './model.js';
import type { Viewer } from './views.js';

export interface ReportDates {
  /** Without a cut-off, movements after this day get a notice. */
  readonly today?: IsoDate | undefined;
  readonly revalueAsOf?: IsoDate | undefined;
  /** The notices of such rows are left out. A blocking exception never is. */
  readonly isPast?: ((item: RowException['item']) => boolean) | undefined;
}

/** The rest of an exception that is no question. */
export const NO_QUESTION = { id: null, choices: [], effects: {}, candidates: [] } as const;

const FEED_NAMES: Record<Feed, string> = {
  gact: 'intraday GACT',
  gact_batch: 'nightly GACT',
  ft90: 'FT90',
  ledger: 'CSV',
};

/** Whatever could not be counted in a ledger, as it now stands or has been rewound. Those of the whole ledger come first. */
export function* exceptionsOf(
  viewer: Viewer,
  ledger: StoredLedger,
  dates: ReportDates = {},
): Iterable<ExceptionView> {
  yield* ledgerExceptions(viewer, ledger, dates);
  const placeOf = (source: Source) => `${viewer.source(source).file} line ${source.line}`;
  for (const { cause, item, question, detail } of distinct(ledger)) {
    if (!EXCEPTIONS[cause].blocking && dates.isPast?.(item)) continue;
    // A question is also kept with the earlier rows that it may change, but is always about its first candidate.
    const [asked = { ...item, currency: ledger.currency }] =
      cause === 'off_market_table' ? [] : (question?.candidates ?? []);
    const { source, document, date, currency, amount } = asked;
    const subject = `${placeOf(source)}: ${document ?? 'a movement'} of ${date} (${currency} ${viewer.foreign(amount, currency)})`;
    const laterFile = cause === 'missing_from_export' ? question?.candidates[1] : undefined;
    const more =
      cause === 'corrected' && item.corrects
        ? `, from ${placeOf(item.corrects)}`
        : laterFile
          ? `, ${viewer.source(laterFile.source).file}`
          : detail;
    const shown =
      laterFile && question ? { ...question, candidates: question.candidates.slice(0, 1) } : question;
    yield viewOf(viewer, ledger, cause, subject, more, viewer.source(source), shown);
  }
}

/** How many `exceptionsOf` gives, without wording those of the rows. */
export function countExceptions(viewer: Viewer, ledger: StoredLedger): number {
  const { exceptions, totals } = ledger.state;
  const ofRows = totals.blocking > 1 ? [...distinct(ledger)].length : exceptions.length;
  return [...ledgerExceptions(viewer, ledger, {})].length + ofRows;
}

function* distinct({ state }: StoredLedger): Iterable<RowException> {
  const seen = new Set<string>();
  for (const exception of state.exceptions.forwards()) {
    const id = EXCEPTIONS[exception.cause].blocking ? exception.question?.id : undefined;
    if (id === undefined || !seen.has(id)) yield exception;
    if (id !== undefined) seen.add(id);
  }
}

function* ledgerExceptions(
  viewer: Viewer,
  ledger: StoredLedger,
  dates: ReportDates,
): Iterable<ExceptionView> {
  const { books } = viewer;
  const { account, currency, lastDate, state, register, changes } = ledger;
  const name = `${account} ${currency}`;
  const notice = (cause: Cause, detail = '') => viewOf(viewer, ledger, cause, name, detail, null, null);
  const ask = (question: Question, subject = name) =>
    viewOf(viewer, ledger, question.cause, subject, question.detail, null, question);
  const names = (feeds: readonly { feed: Feed }[]) => feeds.map(({ feed }) => FEED_NAMES[feed]).join(' and ');

  const pershing = register.spans.filter(({ feed }) => feed !== 'ledger');
  for (const question of ledgerQuestions(books, ledger))
    yield ask(question, question.cause === 'two_feeds' ? `${name} is fed by ${names(pershing)}, and` : name);
  const picks = configuredPicks(books.settings.policy, ledger);
  const leftOut = pershing.filter(
    ({ feed, first, last }) => !feedCounts(feed, first, picks) || !feedCounts(feed, last, picks),
  );
  const isByDate = picks.some(({ from, through }) => from !== null || through !== null);
  if (leftOut.length > 0)
    yield notice('feed_left_out', `: ${names(leftOut)} is left out${isByDate ? ' on some dates' : ''}`);

  const { foldedAmount } = state.totals;
  if (hasOddOpeningLot(state)) {
    const fate = foldedAmount === 0n ? 'No lot is opened' : 'It is counted as it is';
    const cost = viewer.base(openingCost(state.totals, state.rules));
    yield notice('odd_opening_lot', `: ${viewer.foreign(foldedAmount, currency)} for ${cost}. ${fate}`);
  }
  if (startsOverdrawn(state)) yield notice('starts_overdrawn');
  if (changes.upgrade && !books.postings.of(ledger)('', changes.upgrade.offset)) {
    const { differences, net } = changes.upgrade;
    yield notice('upgraded', `: ${differences} of its differences changed, by ${viewer.base(net)} in all`);
  }
  const asOf = dates.revalueAsOf;
  const closing = asOf === undefined ? undefined : closingValue(books, ledger, asOf);
  if (closing === null && asOf !== undefined) {
    const question = closingRateQuestion(books, ledger, asOf);
    yield question ? ask(question) : notice('no_closing_rate', ` up to ${asOf}`);
  }
  if (closing?.rate?.newer)
    yield notice('stale_rate', `: ${closing.rate.source}, though there is ${closing.rate.newer}`);
  if (dates.today !== undefined && lastDate !== null && lastDate > dates.today)
    yield notice('future_movements', `, up to ${lastDate}`);
}

function viewOf(
  viewer: Viewer,
  { account, currency }: StoredLedger,
  cause: Cause,
  subject: string,
  detail: string,
  source: SourceView | null,
  question: Question | null,
): ExceptionView {
  const { blocking, text } = EXCEPTIONS[cause];
  const message = `${subject} ${text}${detail}`.replace(/(?<!\?)$/, '.');
  const view = { code: codeOf(cause), account, currency, blocking, message, source };
  if (!question) return { ...view, ...NO_QUESTION };
  return {
    ...view,
    id: question.id,
    choices: question.choices,
    effects: Object.fromEntries(question.choices.map((choice) => [choice, effectOf(cause, choice)])),
    candidates: question.candidates.map((each) => ({
      ...each,
      source: viewer.source(each.source),
      amount: viewer.foreign(each.amount, each.currency),
      baseAmount: each.baseAmount === null ? null : viewer.base(each.baseAmount),
    })),
  };
}

/** Dead letters, and records that were set aside. Their ledger is unknown, so they block none. */
export function unreadableMessages({ books }: Viewer): ExceptionView[] {
  return books.unreadable().map(([fileId, cause]) => ({
    code: 'unreadable-message',
    account: null,
    currency: null,
    blocking: false,
    message: `${cause}. Its bytes are kept in the log; once it is dealt with, "lotstream retract ${fileId.slice(0, 12)}" clears this.`,
    source: null,
    ...NO_QUESTION,
  }));
}
