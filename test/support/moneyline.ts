import { encodeFile, encodeRecord } from '../../packages/sources/pershing/index.js';

const sides = (basis, amount) => ({
  [`foreign${basis}CreditUsde`]: amount.startsWith('-') ? amount : '0',
  [`foreign${basis}DebitUsde`]: amount.startsWith('-') ? '0' : amount,
});

/**
 * A GMON file of `{ account: { recordType: balance } }`. A balance is foreign cash in USD as Pershing prints it,
 * a credit negative: one figure, or `{ settlement, trade }`.
 */
export function gmonFile(dataDate, accounts, delivery = null) {
  const lines = Object.entries(accounts).flatMap(([accountNumber, types]) => [
    ...['A', 'B'].map((type) => encodeRecord('GMON', type, { accountNumber, dataDate })),
    ...Object.entries(types).map(([type, balance]) =>
      encodeRecord('GMON', type, {
        accountNumber,
        dataDate,
        ...sides('Settlement', balance.settlement ?? balance),
        ...sides('Trade', balance.trade ?? balance),
      }),
    ),
  ]);
  return encodeFile('GMON', { dataDate, delivery }, lines);
}
