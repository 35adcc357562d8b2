/** A calendar day as `YYYY-MM-DD`, so that text order is date order. */
export type IsoDate = string;

const DAY_MS = 86_400_000;

/** The day with these numbers, or null if the calendar has none. */
export function dateOf(year: number, month: number, day: number): IsoDate | null {
  if (!(year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1)) return null;
  if (day > 28 && day > new Date(Date.UTC(year, month, 0)).getUTCDate()) return null;
  return `${year}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

/** The nth day of a year, or null if the year is shorter. */
export function dateOfOrdinal(year: number, ordinal: number): IsoDate | null {
  const first = dateOf(year, 1, 1);
  if (first === null || !(ordinal >= 1 && ordinal <= 366)) return null;
  const date = addDays(first, ordinal - 1);
  return date.startsWith(`${year}-`) ? date : null;
}

export function ordinalOf(date: IsoDate): number {
  return epochDay(date) - epochDay(`${date.slice(0, 4)}-01-01`) + 1;
}

export function isIsoDate(text: string): boolean {
  const parts = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return parts !== null && dateOf(Number(parts[1]), Number(parts[2]), Number(parts[3])) !== null;
}

/** Days since 1970 began. Every date of every event comes through here, and `Date.parse` is several times slower. */
export function epochDay(date: IsoDate): number {
  const month = twoDigits(date, 5);
  // Counted from March, a year ends with its leap day.
  const year = 100 * twoDigits(date, 0) + twoDigits(date, 2) - (month < 3 ? 1 : 0);
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
  const sinceMarch = ((153 * ((month + 9) % 12) + 2) / 5) | 0;
  return 365 * year + leapDays + sinceMarch + twoDigits(date, 8) - 719_469;
}

const twoDigits = (text: string, at: number) => 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 528;

export function dateOfEpochDay(day: number): IsoDate {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

export function addDays(date: IsoDate, days: number): IsoDate {
  return dateOfEpochDay(epochDay(date) + days);
}

/** The day that a moment falls on where this machine stands. */
export function localDate(moment: Date): IsoDate {
  return dateOfEpochDay(Math.floor((moment.getTime() - moment.getTimezoneOffset() * 60_000) / DAY_MS));
}
