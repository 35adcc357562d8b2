import { type IsoDate, addDays, dateOf, dateOfEpochDay, epochDay, isIsoDate } from './days.js';

/** Both days are included. */
export interface Period {
  readonly from: IsoDate;
  readonly to: IsoDate;
}

/** Before any date that can be read. */
const FIRST_YEAR = 999;

/** `YYYY-MM`. */
export const isMonth = (name: string): boolean => isIsoDate(`${name}-01`);

const monthsUpTo = (date: IsoDate) => 12 * Number(date.slice(0, 4)) + Number(date.slice(5, 7)) - 1;

export function monthOf(date: IsoDate): Period {
  const [year, month] = [Number(date.slice(0, 4)), Number(date.slice(5, 7))];
  const last = [31, 30, 29].find((day) => dateOf(year, month, day) !== null) ?? 28;
  return { from: `${date.slice(0, 7)}-01`, to: `${date.slice(0, 7)}-${last}` };
}

/** As many whole months, or else as many days, ending on the day before. */
export function periodBefore({ from, to }: Period): Period {
  const last = addDays(from, -1);
  const months = Math.max(2 * monthsUpTo(from) - monthsUpTo(to) - 1, 12 * FIRST_YEAR);
  const month = `${String(Math.floor(months / 12)).padStart(4, '0')}-${String((months % 12) + 1).padStart(2, '0')}`;
  if (from === monthOf(from).from && to === monthOf(to).to) return { from: `${month}-01`, to: last };
  return {
    from: dateOfEpochDay(Math.max(2 * epochDay(from) - epochDay(to) - 1, epochDay(`0${FIRST_YEAR}-01-01`))),
    to: last,
  };
}
