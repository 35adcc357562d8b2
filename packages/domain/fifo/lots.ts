import type { IsoDate } from '../calendar/index.js';
import { type Amount, abs, divideRounded } from '../money/index.js';
import type { Deque } from './deque.js';
import type { Method } from './methods.js';

export interface Source {
  readonly fileId: string;
  readonly line: number;
}

/** A movement, or what is left of it. Lots of an overdrawn ledger are negative. */
export interface Lot {
  /** With the date, unique in its ledger. */
  readonly id: string;
  readonly date: IsoDate;
  readonly document: string | null;
  readonly amount: Amount;
  readonly baseAmount: Amount;
  /** The table and day of its rate, unless it came with its own. */
  readonly rateSource: string | null;
  /** Null for a lot made of several movements. */
  readonly source: Source | null;
}

export interface Match {
  /** The slice of the lot that was used. */
  readonly lot: Lot;
  /** The movement's base amount for that slice. */
  readonly movementBase: Amount;
  readonly isUsedUp: boolean;
}

/** What a movement did to the lots: enough to report it, and to take it back exactly. */
export interface Booking {
  readonly matches: readonly Match[];
  readonly opensLot: boolean;
  /** Under average cost, the lot as it was before the movement joined it. */
  readonly joined: Lot | null;
}

export function differenceOf({ lot, movementBase }: Match): Amount {
  return -(lot.baseAmount + movementBase);
}

export function netDifference({ matches }: Booking): Amount {
  let net = 0n;
  for (const match of matches) net += differenceOf(match);
  return net;
}

/** One ledger's open lots, oldest first. */
export class OpenLots {
  /**
   * @param unit The base currency's minor unit.
   * @param baseAmount What `lots` cost. It is kept apart from the movements' sums, so that the two can be tied out.
   */
  constructor(
    readonly lots: Deque<Lot>,
    private readonly method: Method,
    private readonly unit: Amount,
    public baseAmount: Amount = 0n,
  ) {}

  /** Uses lots of the opposite sign, and opens a lot with whatever is left of the movement. */
  book(movement: Lot): Booking {
    const matches: Match[] = [];
    let { amount, baseAmount } = movement;
    for (let lot = this.next(); lot && amount !== 0n && lot.amount < 0n !== amount < 0n; lot = this.next()) {
      const isUsedUp = abs(lot.amount) <= abs(amount);
      const taken = isUsedUp ? lot.amount : -amount;
      // The last slice of anything takes exactly what is left, so no cent stays behind.
      const ofLot = isUsedUp ? lot.baseAmount : divideRounded(lot.baseAmount * taken, lot.amount, this.unit);
      const ofMovement =
        taken === -amount ? baseAmount : divideRounded(baseAmount * taken, -amount, this.unit);
      this.takeNext();
      if (!isUsedUp) this.putNext(resized(lot, lot.amount - taken, lot.baseAmount - ofLot));
      matches.push({ lot: isUsedUp ? lot : resized(lot, taken, ofLot), movementBase: ofMovement, isUsedUp });
      amount += taken;
      baseAmount -= ofMovement;
    }
    if (amount === 0n) return { matches, opensLot: false, joined: null };
    const joined = this.method === 'average' ? (this.close() ?? null) : null;
    const rest = matches.length === 0 ? movement : resized(movement, amount, baseAmount);
    this.open(joined ? averaged(joined, rest) : rest);
    return { matches, opensLot: true, joined };
  }

  /** Takes back the latest booking. This is how a late movement costs only what came after it. */
  unbook({ matches, opensLot, joined }: Booking): void {
    if (opensLot) this.close();
    if (joined) this.open(joined);
    for (const { lot, isUsedUp } of matches.toReversed()) {
      const rest = isUsedUp ? undefined : this.takeNext();
      this.putNext(rest ? resized(lot, lot.amount + rest.amount, lot.baseAmount + rest.baseAmount) : lot);
    }
  }

  open(lot: Lot): void {
    this.lots.push(lot);
    this.baseAmount += lot.baseAmount;
  }

  /** Removes the newest lot. */
  close(): Lot | undefined {
    const lot = this.lots.pop();
    this.baseAmount -= lot?.baseAmount ?? 0n;
    return lot;
  }

  private next(): Lot | undefined {
    return this.method === 'lifo' ? this.lots.last() : this.lots.first();
  }

  private takeNext(): Lot | undefined {
    const lot = this.method === 'lifo' ? this.lots.pop() : this.lots.shift();
    this.baseAmount -= lot?.baseAmount ?? 0n;
    return lot;
  }

  private putNext(lot: Lot): void {
    if (this.method === 'lifo') this.lots.push(lot);
    else this.lots.unshift(lot);
    this.baseAmount += lot.baseAmount;
  }
}

function resized({ id, date, document, rateSource, source }: Lot, amount: Amount, baseAmount: Amount): Lot {
  return { id, date, document, amount, baseAmount, rateSource, source };
}

/** A lot that stands for several movements. */
export function pooledLot(name: string, date: IsoDate, amount: Amount, baseAmount: Amount): Lot {
  return { id: name, date, document: name, amount, baseAmount, rateSource: null, source: null };
}

function averaged(pool: Lot, lot: Lot): Lot {
  return pooledLot('AVERAGE', lot.date, pool.amount + lot.amount, pool.baseAmount + lot.baseAmount);
}
