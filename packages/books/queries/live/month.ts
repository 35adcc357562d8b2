import { type IsoDate, type Period, monthOf as daysOfMonth } from '../../../domain/calendar/index.js';

export interface Month extends Period {
  /** `YYYY-MM`. */
  readonly name: string;
}

export const monthOf = (date: IsoDate): Month => ({ ...daysOfMonth(date), name: date.slice(0, 7) });

export const isIn = (date: IsoDate, month: Month | undefined): boolean =>
  !month || date.startsWith(month.name);
