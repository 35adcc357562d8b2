import type { IsoDate } from '../../../domain/calendar/index.js';
import type { LedgerRow } from '../table.js';

/** Finds out which dates some rows span, and whether they only descend. */
export class Direction {
  firstDate: IsoDate | null = null;
  lastDate: IsoDate | null = null;
  rises = false;
  falls = false;
  #previous: IsoDate | undefined;

  see(date: IsoDate): void {
    if (date === this.#previous) return;
    if (this.#previous !== undefined) {
      if (date > this.#previous) this.rises = true;
      else this.falls = true;
    }
    this.#previous = date;
    if (this.firstDate === null || date < this.firstDate) this.firstDate = date;
    if (this.lastDate === null || date > this.lastDate) this.lastDate = date;
  }

  /** An opening balance may be dated long before the rows, which says nothing of the days that a file covers. */
  seeRow({ date, balance, leftOut }: LedgerRow): void {
    if (balance === undefined && leftOut === undefined) this.see(date);
  }

  get isDescending(): boolean {
    return this.falls && !this.rises;
  }
}
