import { createHash } from 'node:crypto';
import type { IsoDate } from '../../domain/calendar/index.js';
import type { Feed, Totals } from '../../domain/fifo/index.js';
import { type Outstanding, RUN_KINDS, type RunRequest } from '../../domain/journal/index.js';
import { type Amount, convert, minorUnit } from '../../domain/money/index.js';
import type { FoundRate } from '../../domain/rates/index.js';
import type { ValuedLedger } from '../../streams/events/index.js';
import type { Books } from './books.js';
import { Revaluations } from './controls-revaluations.js';
import type { Outputs } from './outputs.js';
import type { StoredLedger } from './stored-ledger.js';

/** Keeps a mark well under a broker's limit on record size. */
const LEDGER_BYTES_PER_MARK = 400_000;

/** Tells the journal writer what only the books know, and forwards the mark. */
export function* markRun(books: Books, given: RunRequest, offset: number): Outputs {
  const { controls } = books.settings;
  // A request whose commit went unanswered is sent again.
  if (controls.run(given.runId)) return;
  const { request, refusal } = controls.admit(given);
  const { runId, kind, cutOff, reverses } = request;
  const revaluations = new Revaluations(books);

  const fingerprint = createHash('sha256');
  const valued: ValuedLedger[] = [];
  // A reversal takes back entries, whatever the ledgers hold now.
  for (const ledger of refusal === null && reverses === null ? books.ledgers(request) : []) {
    const { account, currency } = ledger;
    const { totals } = ledger.asOf(cutOff).state;
    const { movements, balance, baseBalance, gain, loss } = totals;
    const closing =
      RUN_KINDS[kind].revalues && cutOff !== null ? closingValue(books, ledger, cutOff) : undefined;
    const blocked = isBlocked(books, ledger) || closing === null;
    if (blocked) {
      yield { type: 'blocked', runId, account, currency };
    } else if (closing) {
      const [unrealized, rateSource] = [closing.value - baseBalance, closing.rate?.source ?? null];
      revaluations.note(runId, ledger, unrealized);
      yield { type: 'revalued', runId, account, currency, balance, baseBalance, unrealized, rateSource };
    }
    if (movements > 0 || blocked) {
      fingerprint.update(
        `${account}/${currency} ${movements} ${balance} ${baseBalance} ${gain} ${loss} ${blocked}\n`,
      );
    }
    valued.push({ account, currency, ...valuedIn(totals), cashAccount: controls.cashAccountOf(ledger) });
  }
  if (request.mode === 'final' && refusal === null) revaluations.notePosted(request, offset);

  const mark = {
    type: 'run',
    request,
    baseCurrency: books.base.code,
    movementsOffset: offset,
    fingerprint: fingerprint.digest('hex'),
    closedThrough: books.settings.closedThrough,
    refusal,
  } as const;
  let [ledgers, bytes]: [ValuedLedger[], number] = [[], 0];
  for (const ledger of valued) {
    ledgers.push(ledger);
    bytes += 40 + Buffer.byteLength(ledger.account + ledger.cashAccount);
    if (bytes < LEDGER_BYTES_PER_MARK) continue;
    yield { ...mark, ledgers, hasMore: true };
    [ledgers, bytes] = [[], 0];
  }
  yield { ...mark, ledgers, hasMore: false };
}

/** What the journal writer must have either posted or due. */
export function valuedIn({ gain, loss }: Totals): Outstanding {
  return { gain, loss };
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
