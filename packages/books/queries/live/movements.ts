import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Row, netDifference } from '../../../domain/fifo/index.js';
import type { LedgerName } from '../../../domain/journal/index.js';
import { type Amount, abs, parseAmount } from '../../../domain/money/index.js';
import type { StoredLedger } from '../../valuation/index.js';
import type { Viewer } from '../views.js';
import type { ReadModel } from './read-model.js';

export interface MovementLine extends LedgerName {
  readonly row: Row;
  /** The ledger's balance after this movement. */
  readonly balance: Amount;
}

export type RowTest = (row: Row, viewer: Viewer) => boolean;

/** Newest first. The work file is read only as far as the caller goes. */
export function* movementLines({ account, currency, state }: StoredLedger): Iterable<MovementLine> {
  let { balance } = state.totals;
  for (const row of state.rows.backwards()) {
    yield { account, currency, row, balance };
    if (row.value) balance -= row.item.amount;
  }
}

/** An amount as a page shows it or a person types it, without its sign. */
function amountIn(word: string): Amount | undefined {
  const digits = word.replace(/^[-−+]/, '').replace(/,(?=\d{3}(?!\d))/g, '');
  return /^\d{1,20}(\.\d{1,8})?$/.test(digits) ? parseAmount(digits) : undefined;
}

/** Each word must be part of a movement's date, document, description or file name, or be one of its amounts. */
export function rowsMatching(query: string): RowTest {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const wanted = words.map((word) => ({ word, amount: amountIn(word) }));
  return ({ item, value, booking }, viewer) => {
    if (wanted.length === 0) return true;
    const text = [item.date, item.document, item.description, viewer.source(item.source).file]
      .join(' ')
      .toLowerCase();
    const has = (amount: Amount) =>
      [item.amount, value?.baseAmount, booking?.matches[0] && netDifference(booking)].some(
        (own) => own !== undefined && abs(own) === amount,
      );
    return wanted.every(({ word, amount }) => text.includes(word) || (amount !== undefined && has(amount)));
  };
}

/** The services may share this process, so a long search lets them have a turn this often. */
const TURN_MS = 25;

/** Up to `limit` movements of these ledgers, ledger by ledger. `mayHave` saves reading those that cannot match. */
export async function findMovements(
  model: ReadModel,
  ledgers: readonly LedgerName[],
  search: { matches: RowTest; mayHave?: (ledger: StoredLedger) => boolean; limit: number },
): Promise<MovementLine[]> {
  const found: MovementLine[] = [];
  let turnEnd = performance.now() + TURN_MS;
  for (const name of ledgers) {
    if (performance.now() > turnEnd) {
      await nextTurn();
      turnEnd = performance.now() + TURN_MS;
    }
    const viewer = model.viewerOf(name);
    const ledger = viewer.books.ledger(name);
    if (!ledger || search.mayHave?.(ledger) === false) continue;
    for (const line of movementLines(ledger))
      if (search.matches(line.row, viewer) && found.push(line) === search.limit) return found;
  }
  return found;
}
