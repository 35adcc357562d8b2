import type { IsoDate } from '../../domain/calendar/index.js';
import {
  EXCEPTIONS,
  type Feed,
  type RowException,
  type Source,
  hasOddOpeningLot,
} from '../../domain/fifo/index.js';
import { type StoredLedger, closingValue, hasTwoFeeds, pershingFeedsOf } from '../valuation/index.js';
import type { ExceptionView, SourceView } from './model.js';
import type { Viewer } from './views.js';

export interface ReportDates {
  /** Without a cut-off, movements after this day get a notice. */
  readonly today?: IsoDate | undefined;
  readonly revalueAsOf?: IsoDate | undefined;
}

/** The rest of an exception that is no question. */
export const NO_QUESTION = { id: null, choices: [], effects: {}, candidates: [] } as const;

const FEED_NAMES: Record<Feed, string> = {
  gact: 'intraday GACT',
  gact_batch: 'nightly GACT',
  ft90: 'FT90',
  ledger: 'CSV',
};

/** Whatever could not be counted in a ledger, as it now stands or has been rewound. */
export function* exceptionsOf(
  viewer: Viewer,
  ledger: StoredLedger,
  dates: ReportDates = {},
): Iterable<ExceptionView> {
  const { books } = viewer;
  const { account, currency, lastDate, state } = ledger;
  const name = `${account} ${currency}`;
  const view = (
    cause: keyof typeof EXCEPTIONS,
    subject: string,
    detail = '',
    source: SourceView | null = null,
  ) => {
    const { blocking, text } = EXCEPTIONS[cause];
    const message = `${subject} ${text}${detail}.`;
    return { code: cause.replaceAll('_', '-'), account, currency, blocking, message, source, ...NO_QUESTION };
  };

  const feeds = pershingFeedsOf(ledger);
  const names = (list: Feed[]) => list.map((feed) => FEED_NAMES[feed]).join(' and ');
  const leftOut = feeds.filter((feed) => feed !== state.rules.feed);
  if (hasTwoFeeds(books, ledger)) yield view('two_feeds', `${name} is fed by ${names(feeds)}, and`);
  else if (leftOut.length > 0) yield view('feed_left_out', name, `: ${names(leftOut)} is left out`);

  const { foldedAmount, foldedBase } = state.totals;
  if (hasOddOpeningLot(state.totals)) {
    const fate = foldedAmount === 0n ? 'No lot is opened' : 'It is counted as it is';
    yield view(
      'odd_opening_lot',
      name,
      `: ${viewer.foreign(foldedAmount, currency)} for ${viewer.base(foldedBase)}. ${fate}`,
    );
  }
  if (dates.revalueAsOf !== undefined && closingValue(books, ledger, dates.revalueAsOf) === null) {
    yield view('no_closing_rate', name, ` up to ${dates.revalueAsOf}`);
  }
  if (dates.today !== undefined && lastDate !== null && lastDate > dates.today) {
    yield view('future_movements', name, `, up to ${lastDate}`);
  }

  const placeOf = (source: Source) => `${viewer.source(source).file} line ${source.line}`;
  const subjectOf = ({ item }: RowException) =>
    `${placeOf(item.source)}: ${item.document ?? 'a movement'} of ${item.date} (${currency} ${viewer.foreign(item.amount, currency)})`;
  for (const exception of state.exceptions.forwards()) {
    const { cause, item } = exception;
    const detail = cause === 'corrected' && item.corrects ? `, from ${placeOf(item.corrects)}` : '';
    yield view(cause, subjectOf(exception), detail, viewer.source(item.source));
  }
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
