/** Works out a ledger's rules from the settings, the answers and what it has been fed. */
import { isDeepStrictEqual } from 'node:util';
import { type IsoDate, addDays } from '../../domain/calendar/index.js';
import {
  type Booked,
  type FeedOverlap,
  type FeedPick,
  type FeedSpan,
  GACT_FEEDS,
  type Question,
  type Rules,
  answerTo,
  codeOf,
  overlapQuestionId,
  overlapsOf,
  questionId,
} from '../../domain/fifo/index.js';
import { type LedgerName, ledgerKey } from '../../domain/journal/index.js';
import type { Input } from '../../streams/events/index.js';
import type { Books } from './books.js';
import { DEFAULT_OFF_MARKET } from './rate-tables.js';

const FIRST_MONTH_DAYS = 31;

export function rulesFor(books: Books, name: LedgerName, spans: readonly FeedSpan[]): Rules {
  const { startDate, includeVoided, excludeHeld, method, sameDay } = books.settings.optionsOf(name.account);
  const { offMarketFactor, offMarketPercent } = books.settings.policy;
  const isBaseCurrency = name.currency === books.base.code;
  const configured = configuredPicks(books.settings.policy, name);
  const booked = isBaseCurrency ? [] : bookedUpTo(books, name, startDate);
  const asked = booked.length > 0 ? bookedQuestion(books, name) : undefined;
  return {
    startDate,
    includeVoided,
    excludeHeld,
    method,
    sameDay,
    picks: isBaseCurrency
      ? []
      : [...configured, ...overlapsOf(spans, configured).flatMap((overlap) => pickFor(books, name, overlap))],
    isBaseCurrency,
    booked: asked && answerTo(asked, books.answers.choiceOf) !== 'include' ? [] : booked,
    firstMonthEnd: firstMonthEnd(spans),
    offMarketFactor: offMarketFactor ?? DEFAULT_OFF_MARKET.factor,
    offMarketPercent: offMarketPercent ?? DEFAULT_OFF_MARKET.percent,
    places: books.placesOf(name.currency) ?? null,
    basePlaces: books.base.places,
  };
}

export function isSameRules(a: Rules, b: Rules): boolean {
  const isEmpty = (value: unknown) => Array.isArray(value) && value.length === 0;
  return (Object.keys(a) as (keyof Rules)[]).every(
    (name) =>
      a[name] === b[name] || (isEmpty(a[name]) && isEmpty(b[name])) || isDeepStrictEqual(a[name], b[name]),
  );
}

export function configuredPicks(
  { feeds, feedRanges }: Input<'policy'>,
  name: LedgerName,
): readonly FeedPick[] {
  for (const key of feeds ? [ledgerKey(name), name.account, '*'] : []) {
    if (feedRanges && Object.hasOwn(feedRanges, key)) return feedRanges[key] ?? [];
    const feed = feeds && Object.hasOwn(feeds, key) ? feeds[key] : undefined;
    if (feed) return [{ feed, from: null, through: null }];
  }
  return [];
}

export function overlapQuestion(
  { account, currency }: LedgerName,
  { feeds, from, through }: FeedOverlap,
): Question {
  return {
    id: overlapQuestionId(account, currency, feeds),
    cause: 'two_feeds',
    // An answer that nothing is there twice must not hold once the overlap has grown.
    choices: [
      ...(isDeepStrictEqual(feeds, GACT_FEEDS) ? ['merge'] : []),
      ...feeds.map(codeOf),
      `all-${from}-to-${through}`,
    ],
    candidates: [],
    detail: `: both have movements from ${from} to ${through}`,
  };
}

/** Until somebody answers, the ledger is blocked and shows the first of the two feeds. */
function pickFor(books: Books, name: LedgerName, overlap: FeedOverlap): FeedPick[] {
  const { feeds, from, through } = overlap;
  const answer = answerTo(overlapQuestion(name, overlap), books.answers.choiceOf);
  const feed = answer === undefined ? feeds[0] : feeds.find((each) => codeOf(each) === answer);
  return feed ? [{ feed, from, through }] : [];
}

/** A ledger has an opening balance if its tables' rows begin before Pershing's, or within their first week. */
function firstMonthEnd(spans: readonly FeedSpan[]): IsoDate | null {
  const opening = spans.find(({ feed }) => feed === 'ledger')?.first;
  if (opening === undefined) return null;
  const [start] = spans
    .filter(({ feed }) => feed !== 'ledger')
    .map(({ first }) => first)
    .sort();
  if (start === undefined) return '9999-12-31';
  return opening <= addDays(start, 7) ? addDays(start, FIRST_MONTH_DAYS) : null;
}

/** The G/L's base-currency rows on the account, without revaluations, which are reversed the next day. */
export function bookedUpTo(books: Books, { account }: LedgerName, startDate: IsoDate | null): Booked[] {
  const ledger = startDate === null ? undefined : books.ledger({ account, currency: books.base.code });
  if (!ledger || startDate === null) return [];
  const rows: Booked[] = [];
  for (const { item } of ledger.state.rows.forwards()) {
    const { date, voided, flaw, omission, amount } = item;
    if (date > addDays(startDate, 1)) break;
    if (voided || flaw || omission) continue;
    const baseAmount = item.baseAmount ?? amount;
    const reversed = rows.findLastIndex(
      (row) => row.baseAmount === -baseAmount && addDays(row.date, 1) === date,
    );
    if (reversed >= 0) rows.splice(reversed, 1);
    else if (date <= startDate) rows.push({ date, baseAmount });
  }
  return rows;
}

/** Only where the account has several currencies. */
export function bookedQuestion(books: Books, { account, currency }: LedgerName): Question | undefined {
  const others = [...books.ledgers({ account, currency: null })].filter(
    (ledger) => ledger.currency !== currency,
  );
  if (others.every(({ register }) => register.spans.length === 0)) return undefined;
  const id = questionId('booked', account, currency);
  return { id, cause: 'booked_for_which_ledger', choices: ['include', 'ignore'], candidates: [], detail: '' };
}
