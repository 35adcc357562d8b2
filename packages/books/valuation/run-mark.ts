import { createHash } from 'node:crypto';
import type { IsoDate } from '../../domain/calendar/index.js';
import { type Question, tableRateQuestion, valuedOf } from '../../domain/fifo/index.js';
import { RUN_KINDS, type RunRequest } from '../../domain/journal/index.js';
import { type Amount, convert, minorUnit } from '../../domain/money/index.js';
import type { CheckedRate } from '../../domain/rates/index.js';
import type { ValuedLedger } from '../../streams/events/index.js';
import type { Books } from './books.js';
import { Revaluations } from './controls-revaluations.js';
import { isBlocked } from './ledger-questions.js';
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
    const question =
      closing === null && cutOff !== null ? closingRateQuestion(books, ledger, cutOff) : undefined;
    if (question) books.answers.noteAsked(question);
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
    valued.push({ account, currency, ...valuedOf(totals), cashAccount: controls.cashAccountOf(ledger) });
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

/** What the balance is worth on that day. Null if a rate is needed, and there is none or it is in question. */
export function closingValue(
  books: Books,
  ledger: StoredLedger,
  date: IsoDate,
): { readonly value: Amount; readonly rate: CheckedRate | undefined } | null {
  const { balance } = ledger.state.totals;
  if (balance === 0n) return { value: 0n, rate: undefined };
  const rate = books.rates.closingRate(ledger.currency, date);
  if (!rate || closingRateQuestion(books, ledger, date)) return null;
  return { value: convert(balance, rate.rate, minorUnit(books.base.places)), rate };
}

export function closingRateQuestion(
  { rates, answers }: Books,
  { currency, state }: StoredLedger,
  date: IsoDate,
): Question | undefined {
  const rate = rates.closingRate(currency, date);
  return rate && tableRateQuestion(rate, date, state, { currency, answers: answers.choiceOf });
}
