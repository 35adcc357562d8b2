import type { IsoDate } from '../../../../domain/calendar/index.js';
import type { Amount } from '../../../../domain/money/index.js';
import type { Effects, Figure } from '../sides.js';
import type { Sums } from './totals.js';

/** A row, or a run of rows, as far as balances are concerned. */
export interface Step {
  readonly line: number;
  readonly date: IsoDate;
  readonly effects: Effects;
  readonly fee: Amount;
  /** The balance after it, if the file states one. */
  readonly balance: Figure | null;
  /** Its status says that it moved no cash, or it is voided. */
  readonly isDoubtful: boolean;
  /** What the columns such as `Type` say of it. */
  readonly kind: string;
  /** Set on a row that only states a balance. */
  readonly stated?: Stated;
}

export interface Stated {
  /** Where it belongs among the ledger's rows: before all, after all, or where it is listed. */
  readonly place: 'start' | 'end' | 'listed';
  /** Whether the figure stands where amounts do, and so takes its sign as they do. */
  readonly isAmongAmounts: boolean;
  readonly isInBalanceColumn: boolean;
}

/** The rows of one ledger in one file. */
export interface LedgerSteps {
  readonly account: string;
  readonly currency: string;
  /** In the order of their lines. */
  steps: Step[];
  readonly sums: Sums;
  firstDate: IsoDate;
  lastDate: IsoDate;
  /** How often the date and time go up and down from one row to the next. */
  rises: number;
  falls: number;
  previous: string;
}

export const NO_EFFECT: Effects = { ledger: 0n, bank: 0n, written: 0n };

/** Two steps as one, without their balances. */
export function joined(a: Step, b: Step): Step {
  const [x, y] = [a.effects, b.effects];
  const effects = { ledger: x.ledger + y.ledger, bank: x.bank + y.bank, written: x.written + y.written };
  return {
    line: a.line,
    date: a.date,
    effects,
    fee: a.fee + b.fee,
    balance: null,
    isDoubtful: a.isDoubtful,
    kind: '',
  };
}
