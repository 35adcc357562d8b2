import type { IsoDate } from '../calendar/index.js';
import type { Answers, WorkItem } from '../fifo/index.js';
import { type Delivery, LedgerChanges, type RegisterState } from './changes.js';
import type { Arrival } from './movement.js';
import { type PershingIndex, PershingRegister } from './pershing/register.js';
import { TableRegister } from './tables/register.js';
import { bringForward, needsWholeLedger, voidOriginals } from './tables/whole-ledger.js';

/** What the register is given of one account. */
export interface AccountState {
  readonly account: string;
  readonly baseCurrency: string;
  readonly answers: Answers;
  readonly index: PershingIndex;
  stateOf(currency: string): RegisterState;
  /** The work file's items from that date on, before any of these changes. */
  itemsSince(currency: string, date: IsoDate): Iterable<WorkItem>;
}

/** A delivery's movements in one account, by currency, each in the order of its lines. */
export type Movements = ReadonlyMap<string, readonly Arrival[]>;

/**
 * Decides whether each record is new, a repeat, or replaces or voids another, and asks where the evidence does not
 * say. It covers an account, because a correction may move a trade to another currency.
 */
export class Register {
  readonly ledgers = new Map<string, LedgerChanges>();
  private readonly tables = new Map<string, TableRegister>();
  private readonly pershing: PershingRegister;

  constructor(private readonly state: AccountState) {
    this.pershing = new PershingRegister(state, (currency) => this.ledger(currency));
  }

  /** If so, a new register must admit all that the account has been sent, and then `finish`. */
  needsWholeAccount(movements: Movements): boolean {
    for (const [currency, rows] of movements)
      if (needsWholeLedger(rows, this.state.stateOf(currency))) return true;
    return false;
  }

  admit(delivery: Delivery, movements: Movements): void {
    let isPershing = false;
    for (const [currency, rows] of movements) {
      const ledger = this.ledger(currency);
      ledger.noteDates(rows);
      ledger.countsOf(delivery.fileId).read += rows.length;
      if (rows[0]?.feed === 'ledger') this.table(currency).admit(delivery, rows);
      else isPershing = true;
    }
    if (isPershing) this.pershing.admit(delivery, movements);
  }

  /** Applies the rules that need every row of a ledger. */
  finish(): void {
    const { account, answers } = this.state;
    for (const currency of this.tables.keys()) {
      voidOriginals(this.ledger(currency), { account, currency, answers });
      bringForward(this.ledger(currency));
    }
  }

  private ledger(currency: string): LedgerChanges {
    let ledger = this.ledgers.get(currency);
    if (!ledger) this.ledgers.set(currency, (ledger = new LedgerChanges(this.state.stateOf(currency))));
    return ledger;
  }

  private table(currency: string): TableRegister {
    const { account, answers } = this.state;
    const table =
      this.tables.get(currency) ??
      new TableRegister(this.ledger(currency), { account, currency, answers }, (date) =>
        this.state.itemsSince(currency, date),
      );
    this.tables.set(currency, table);
    return table;
  }
}
