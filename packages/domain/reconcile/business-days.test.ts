import { expect, test } from 'vitest';
import { addDays } from '../calendar/index.js';
import { isBusinessDay } from './business-days.js';

function closedWeekdays(year) {
  const days = Array.from({ length: 366 }, (_, at) => addDays(`${year}-01-01`, at));
  return days
    .filter((day) => day.startsWith(year) && new Date(day).getUTCDay() % 6 !== 0 && !isBusinessDay(day))
    .map((day) => day.slice(5))
    .join(' ');
}

test.for([
  ['2021', '01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24'],
  ['2022', '01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26'],
  ['2023', '01-02 01-16 02-20 04-07 05-29 06-19 07-04 09-04 11-23 12-25'],
  ['2024', '01-01 01-15 02-19 03-29 05-27 06-19 07-04 09-02 11-28 12-25'],
  ['2025', '01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25'],
  ['2026', '01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25'],
  ['2027', '01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24'],
])("the exchange's holidays of %s", ([year, holidays]) => {
  expect(closedWeekdays(year)).toBe(holidays);
});

test('a weekend has no business day', () => {
  expect(['2025-01-10', '2025-01-11', '2025-01-12', '2025-01-13'].map(isBusinessDay)).toEqual([
    true,
    false,
    false,
    true,
  ]);
});
