const CLOCK = /(?:^|[T\s,;:])(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?!\d|:)\s?([ap](?=m))?/i;
const AFTER_COMPACT_DATE = /^\s*(?:\d{8}[T; ]?|\d{4}-\d\d-\d\d[; ])(\d\d)(\d\d)(\d\d)/;
const ALONE = /^\s*(\d\d)\.?(\d\d)\.?(\d\d)\s*$/;
const PART_OF_A_DAY = /^=0\.\d+$/;

/** The time of day in a cell as `HH:MM:SS`, as written: a zone is dropped. */
export function timeOf(cell: string, isAfterDate = false): string | undefined {
  if ((isAfterDate && cell.length <= 10) || cell.length > 64) return undefined;
  if (PART_OF_A_DAY.test(cell)) return timeOfSerial(Number(cell.slice(1)));
  const [, hour, minute = '', second = '00', half] =
    (isAfterDate ? AFTER_COMPACT_DATE : ALONE).exec(cell) ?? CLOCK.exec(cell) ?? [];
  if (hour === undefined) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  return hours < 24 && minute < '60' && second < '60'
    ? `${String(hours).padStart(2, '0')}:${minute}:${second}`
    : undefined;
}

/** Of a spreadsheet's day number. Undefined for a whole day. */
export function timeOfSerial(serial: number): string | undefined {
  const seconds = Math.round(serial * 86_400) % 86_400;
  return seconds > 0 ? new Date(seconds * 1000).toISOString().slice(11, 19) : undefined;
}
