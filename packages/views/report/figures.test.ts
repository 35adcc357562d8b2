import { expect, test } from 'vitest';
import { Money } from '../../domain/money/index.js';
import { grouped, quoted, totalOf } from './figures.js';

test.each([
  ['999.99', '999.99'],
  ['-1000', '-1,000'],
  ['0.12345678', '0.12345678'],
  ['-123456789012345678.12345', '-123,456,789,012,345,678.12345'],
])('%s is grouped as %s', (figure, expected) => {
  expect(grouped(figure)).toBe(expected);
});

test('a rate is padded, never rounded', () => {
  expect(['2', '1.1', '0.006388021535'].map(quoted)).toEqual(['2.0000', '1.1000', '0.006388021535']);
});

test('sums are exact past the range of a float, and zero has no sign', () => {
  expect(String(totalOf(['9007199254740993.01', '0.01', '-1.00'].map(Money.parse), 2))).toBe(
    '9007199254740992.02',
  );
  expect(String(Money.parse('0.00').negated())).toBe('0.00');
});
