import { createHash } from 'node:crypto';
import type { IsoDate } from '../../domain/calendar/index.js';
import type { Feed } from '../../domain/fifo/index.js';
import type { RunRequest } from '../../domain/journal/index.js';
import { type Amount, convert, minorUnit } from '../../domain/money/index.js';
import type { FoundRate } from '../../domain/rates/index.js';
import * as a from '../../streams/avro/index.js';
import type { Books } from './books.js';
import type { Outputs } from './outputs.js';
import type { StoredLedger } from './stored-ledger.js';

/** Tells the journal writer what only the books know, and forwards the mark. */
export function* markRun(books: Books, request: RunRequest, offset: number): Outputs {
  const { runId, kind, cutOff } = request;
  // A request whose commit went unanswered is sent again.
  if (books.store.get(`runs/${runId}`, a.long) !== undefined) return;
  books.store.put(`runs/${runId}`, a.long, offset);

  const fingerprint = createHash('sha256');
  for (const ledger of books.ledgers(request)) {
    const { account, currency } = ledger;
    const { movements, balance, baseBalance, gain, loss } = ledger.asOf(cutOff).state.totals;
    const closing =
      kind === 'unrealized' && cutOff !== null ? closingValue(books, ledger, cutOff) : undefined;
    const blocked = isBlocked(books, ledger) || closing === null;
    if (blocked) {
      yield { type: 'blocked', runId, account, currency };
    } else if (closing) {
      const [unrealized, rateSource] = [closing.value - baseBalance, closing.rate?.source ?? null];
      yield { type: 'revalued', runId, account, currency, balance, baseBalance, unrealized, rateSource };
    }
    if (movements > 0 || blocked) {
      fingerprint.update(
        `${account}/${currency} ${movements} ${balance} ${baseBalance} ${gain} ${loss} ${blocked}\n`,
      );
    }
  }
  const baseCurrency = books.base.code;
  yield {
    type: 'run',
    request,
    baseCurrency,
    movementsOffset: offset,
    fingerprint: fingerprint.digest('hex'),
  };
}

export const pershingFeedsOf = ({ register }: StoredLedger): Feed[] =>
  register.feeds.filter((feed) => feed !== 'ledger');

export function hasTwoFeeds(books: Books, ledger: StoredLedger): boolean {
  return pershingFeedsOf(ledger).length > 1 && books.pickedFeed(ledger) === undefined;
}

export function isBlocked(books: Books, ledger: StoredLedger): boolean {
  return ledger.state.totals.blocking > 0 || hasTwoFeeds(books, ledger);
}

/** What the balance is worth on that day; null if no rate is to be had. A balance of zero is worth zero at any rate. */
export function closingValue(
  books: Books,
  { currency, state }: StoredLedger,
  date: IsoDate,
): { readonly value: Amount; readonly rate: FoundRate | undefined } | null {
  if (state.totals.balance === 0n) return { value: 0n, rate: undefined };
  const rate = books.closingRate(currency, date);
  return rate
    ? { value: convert(state.totals.balance, rate.rate, minorUnit(books.base.places)), rate }
    : null;
}
