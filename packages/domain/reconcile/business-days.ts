/** The days on which the New York Stock Exchange is open, and so Pershing sends its files. */
import { type IsoDate, addDays, epochDay } from '../calendar/index.js';

const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

/** Days of mourning and a hurricane, which no rule gives. */
const CLOSURES = ['2012-10-29', '2012-10-30', '2018-12-05', '2025-01-09'];

export function isBusinessDay(date: IsoDate): boolean {
  const weekday = weekdayOf(date);
  return weekday !== SATURDAY && weekday !== SUNDAY && !holidaysOf(Number(date.slice(0, 4))).includes(date);
}

const byYear = new Map<number, IsoDate[]>();

/** A New Year's Day on a Saturday is observed on no day, since the Friday closes a year. */
function holidaysOf(year: number): IsoDate[] {
  const holidays = byYear.get(year) ?? [
    observed(`${year}-01-01`),
    firstFrom(MONDAY, `${year}-01-15`), // Martin Luther King Jr. Day
    firstFrom(MONDAY, `${year}-02-15`), // Washington's Birthday
    addDays(easterOf(year), -2), // Good Friday
    firstFrom(MONDAY, `${year}-05-25`), // Memorial Day
    ...(year >= 2022 ? [observed(`${year}-06-19`)] : []), // Juneteenth
    observed(`${year}-07-04`),
    firstFrom(MONDAY, `${year}-09-01`), // Labor Day
    firstFrom(THURSDAY, `${year}-11-22`), // Thanksgiving
    observed(`${year}-12-25`),
    ...CLOSURES,
  ];
  byYear.set(year, holidays);
  return holidays;
}

/** 1970 began on a Thursday. */
const weekdayOf = (date: IsoDate) => (((epochDay(date) + THURSDAY) % 7) + 7) % 7;

const firstFrom = (weekday: number, date: IsoDate) => addDays(date, (weekday - weekdayOf(date) + 7) % 7);

function observed(date: IsoDate): IsoDate {
  const weekday = weekdayOf(date);
  return addDays(date, weekday === SATURDAY ? -1 : weekday === SUNDAY ? 1 : 0);
}

/** The Sunday after the church's first full moon of spring, by Gauss's rule. */
function easterOf(year: number): IsoDate {
  const [golden, century] = [year % 19, Math.floor(year / 100)];
  const shift = 15 + century - Math.floor(century / 4) - Math.floor((13 + 8 * century) / 25);
  const days = (19 * golden + shift) % 30;
  const fullMoon = addDays(`${year}-03-21`, days === 29 || (days === 28 && golden > 10) ? days - 1 : days);
  return firstFrom(SUNDAY, addDays(fullMoon, 1));
}
