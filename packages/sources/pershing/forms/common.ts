/** Fields that mean the same in every form, wherever it puts them. */
import { count, date, text } from '../layout.js';

export const sequenceNumber = (from: number, to: number) =>
  count(from, to, 'sequenceNumber', 'Place in the file; related records share one');

export const accountNumber = (from: number, to: number) =>
  text(
    from,
    to,
    'accountNumber',
    to - from === 8
      ? 'Office (3), base account (5) and check digit'
      : 'Office (3), base account (5), check digit and type: 0 COD, 1 cash, 2 margin, 3 short, 8 metals, 9 interest',
  );

export const cusip = (from: number, to: number) => text(from, to, 'cusip', 'CUSIP of the security');

export const ibdNumber = (from: number, to: number) =>
  text(from, to, 'ibdNumber', 'Introducing broker-dealer');

export const ipNumber = (from: number, to: number) => text(from, to, 'ipNumber', 'Investment professional');

export const shortName = (from: number, to: number) =>
  text(from, to, 'shortName', 'Short name of the account');

export const dataDate = (from: number, to: number) => date(from, to, 'dataDate', 'Business day of the data');

export const marketCode = (from: number, to: number) =>
  text(
    from,
    to,
    'marketCode',
    '1 NYSE, 2 AMEX, 3 PHLX, 4 OTC, 5 Boston, 6 CHX, 7 CBOE, 8 OTC/NSCC, 9 Pacific',
  );

export const blotterCode = (from: number, to: number) =>
  text(
    from,
    to,
    'blotterCode',
    'How it was executed: 0 average price, 1 street, 2 option, 3 special settlement, 5 6 8 9 crosses',
  );

type Line<Name extends string, N extends number> = ReturnType<typeof text<`${Name}${N}`>>;

/** Numbered lines of equal width that fill the positions: `name1`, `name2` and so on. */
export function lines<Name extends string, const N extends number>(
  from: number,
  to: number,
  name: Name,
  numbers: readonly N[],
  doc: string,
): Line<Name, N>[] {
  const width = (to - from + 1) / numbers.length;
  return numbers.map((n, i) =>
    text(from + i * width, from + (i + 1) * width - 1, `${name}${n}` as const, `${doc}, line ${n}`),
  );
}
