import { type IsoDate, addDays, epochDay, isIsoDate } from './days.js';

/** Both days are included. */
export interface Period {
  readonly from: IsoDate;
  readonly to: IsoDate;
}

/** `YYYY-MM`. */
export const isMonth = (name: string): boolean => isIsoDate(`${name}-01`) && name < '9999';

export function monthOf(date: IsoDate): Period {
  const from = `${date.slice(0, 7)}-01`;
  return { from, to: addDays(`${addDays(from, 31).slice(0, 7)}-01`, -1) };
}

/** As many whole months, or else as many days, ending on the day before. */
export function periodBefore({ from, to }: Period): Period {
  const last = addDays(from, -1);
  if (from !== monthOf(from).from || to !== monthOf(to).to)
    return { from: addDays(from, epochDay(from) - epochDay(to) - 1), to: last };
  let first = from;
  for (let month = from; month < to; month = addDays(monthOf(month).to, 1))
    first = monthOf(addDays(first, -1)).from;
  return { from: first, to: last };
}
