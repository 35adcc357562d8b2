import { expect, test } from 'vitest';
import { dateOfEpochDay, epochDay } from './index.js';

test('counts every day of a cycle of 400 years as Date does, and the first and last that we accept', () => {
  const days = Array.from({ length: 146_097 }, (_, n) => n - 40_000);
  expect(days.filter((day) => epochDay(dateOfEpochDay(day)) !== day)).toEqual([]);
  for (const date of ['1000-01-01', '9999-12-31']) expect(epochDay(date)).toBe(Date.parse(date) / 86_400_000);
});
