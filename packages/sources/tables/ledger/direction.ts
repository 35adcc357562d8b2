import type { IsoDate } from '../../../domain/calendar/index.js';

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

  get isDescending(): boolean {
    return this.falls && !this.rises;
  }
}
