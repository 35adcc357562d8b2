import { expect, test } from 'vitest';
import { monthOf, periodBefore } from './period.js';

test('a month ends on its own last day', () => {
  expect(monthOf('2024-02-10')).toEqual({ from: '2024-02-01', to: '2024-02-29' });
});

test.each([
  ['2025-03-01', '2025-03-31', '2025-02-01', '2025-02-28'],
  ['2025-01-01', '2025-03-31', '2024-10-01', '2024-12-31'],
  ['2025-03-03', '2025-03-09', '2025-02-24', '2025-03-02'],
  ['1900-01-01', '9999-12-31', '0999-01-01', '1899-12-31'],
  ['2025-03-01', '2025-03-01', '2025-02-28', '2025-02-28'],
])('before %s to %s comes %s to %s', (from, to, first, last) => {
  expect(periodBefore({ from, to })).toEqual({ from: first, to: last });
});
