import { describe, expect, test } from 'vitest';
import {
  MAIN,
  cashOf,
  ledgerFile,
  refusalOf,
  withProfile,
} from '../../../../../test/support/ledger-files.js';

/** Each row begins with its day of January. */
const table = (titles, ...rows) =>
  [`Date,${titles}`, ...rows.map((row) => row.replace(/^\d\d/, '2025-01-$&'))].join('\n');
const cash = (titles, ...rows) => cashOf(table(titles, ...rows), MAIN);
const refusal = (titles, ...rows) => refusalOf(table(titles, ...rows), MAIN);

describe('signs', () => {
  test.each([
    ['Debit,Credit,Balance', '02,,1000,1050', '20,400,,650'],
    ['Debit,Credit,Balance', '02,1000,,1050', '20,,400,650'],
    ['Debit,Credit,Balance', '20,400,,650', '02,,1000,1050'],
    ['Debit,Credit,Balance', '02,,1000,800 CR', '20,400,,400 CR'],
    ['Debit,Credit,Balance', '02,,1000,100.00', '20,400,,300.00 DR'],
    ['Amount,Balance', '02,1000 CR,1000 CR', '20,400 DR,600 CR'],
    ['Amount,Balance', '02,1000 DR,1000 DR', '20,400 CR,600 DR'],
    ['Amount,Balance', '02,1000,1050', '20,400 DR,650'],
    ['Amount,Balance', '02,1000 H,1050', '20,400 S,650'],
    ['Amount,Balance', '02,1000,100 CR', '20,-400,300 DR'],
    ['Amount,Balance', '02,-1000,1050', '20,400,650'],
    ['Amount,D/C,Balance,Dr/Cr mark', '02,1000,C,1100,C', '20,400,D,700,C'],
    ['Amount,Kind,Balance', '02,1000,credit,1050', '20,400,debit,650'],
    ['Amount,Kind', '02,1000,Deposit', '20,400,Withdrawal'],
    ['Amount,Kind', '02,1000,credit', '20,-400,debit'],
    ['Amount,D/C', '02,1000,C', '20,-400,D'],
    ['Debit,Credit', '02,,1000', '20,-400,'],
    ['Debit,Credit', '02,1000,', '20,,-400'],
    ['Debit,Credit', '02,1000,', '20,,400'],
    ['Withdrawals,Deposits', '02,,1000', '20,400,'],
  ])('%s with %s and %s', async (titles, ...rows) =>
    expect(await cash(titles, ...rows)).toBe('1000.00, -400.00'),
  );

  test('--signs decides where nothing is proven, and only there', async () => {
    const bank = { ...MAIN, signs: 'bank' };
    expect(await cashOf(table('Debit,Credit', '02,,1000', '20,400,'), bank)).toBe('1000.00, -400.00');
    expect(await cashOf(table('Amount', '02,1000', '20,-400'), bank)).toBe('1000.00, -400.00');
    expect(await cashOf(table('Money in,Money out', '02,1000,', '20,,400'), bank)).toBe('1000.00, -400.00');
    const proven = await ledgerFile(table('Debit,Credit,Balance', '02,1000,,1050', '20,,400,650'), bank);
    expect(proven.cash).toBe('1000.00, -400.00');
    expect(proven.notices).toContain('is read so that debit is cash in');
  });

  test('the base amount turns round with the amount', async () => {
    expect(
      await cash('Debit,Credit,Base amount,Balance', '02,,1000,1100,1050', '20,400,,520,650', '21,0,,3,650'),
    ).toBe('1000.00/1100.00, -400.00/-520.00, 0.00/-3.00');
  });

  test('one row proves nothing, and the file says so', async () => {
    const { cash, notices } = await ledgerFile(table('Debit,Credit,Balance', '02,,500,500'), MAIN);
    expect(cash).toBe('-500.00');
    expect(notices).toContain('give --signs bank');
  });

  test('a negative figure on the paying side is a reversal if the balance says so', async () => {
    expect(await cash('Debit,Credit,Balance', '02,,1000,1000', '03,400,,600', '04,-400,,1000')).toBe(
      '1000.00, -400.00, 400.00',
    );
    expect(await refusal('Debit,Credit', '02,,400', '03,,-400')).toContain(
      'line 3 (Credit): a negative credit',
    );
  });

  test('a side in words that we do not know is not passed over', async () => {
    expect(await refusal('Amount,D/C', '02,10,T', '03,20,J')).toContain('line 2 (D/C): expected D or C');
  });

  test('a column with only "credit" does not turn receipts into payments', async () => {
    expect(await cash('Amount,Type', '02,10,credit', '03,20,credit')).toBe('10.00, 20.00');
  });

  test('amounts without signs beside other words are refused until a source lists the payments', async () => {
    const file = table('Amount,Type', '02,1000,Sale', '20,400,Card payment');
    expect(await refusalOf(file, MAIN)).toContain('"Type" may say which are payments');
    expect(await cashOf(file, { ...MAIN, ...withProfile({ moneyOut: ['card payment'] }) })).toBe(
      '1000.00, -400.00',
    );
    expect(await cashOf(file, { ...MAIN, ...withProfile({ columns: { side: false } }) })).toBe(
      '1000.00, 400.00',
    );
  });
});

describe('fees', () => {
  test.each([
    ['20,-390,10,600', '-400.00'],
    ['20,-390,-10,600', '-400.00'],
    ['20,-400,10,600', '-400.00'],
    ['20,0,10,990', '-10.00'],
  ])('%s', async (row, paid) =>
    expect(await cash('Amount,Fee,Balance', '02,1000,0,1000', row)).toBe(`1000.00, ${paid}`),
  );

  test('several columns of them', async () => {
    expect(await cash('Amount,Commission,Fees,Balance', '02,1000,,,1000', '20,-390,7,3,600')).toBe(
      '1000.00, -400.00',
    );
  });

  test('without proof a source must say, and the base amount follows', async () => {
    const file = table('Amount,Base amount,Fee', '20,-100,-120,10');
    expect(await refusalOf(file, MAIN)).toContain(
      'line 2 (Fee): nothing shows whether the amount includes this fee',
    );
    expect(await cashOf(file, { ...MAIN, ...withProfile({ fee: 'separate' }) })).toBe('-110.00/-132.00');
    expect(await cashOf(file, { ...MAIN, ...withProfile({ fee: 'included' }) })).toBe('-100.00/-120.00');
    expect(await cash('Amount,Fee', '20,-100,0.00')).toBe('-100.00');
  });
});

describe('which rows count', () => {
  test('by their status, where there is no balance', async () => {
    const { cash, notices } = await ledgerFile(
      table('Amount,Status', '02,10,Booked', '03,20,Pending', '04,30,Failed'),
      MAIN,
    );
    expect(cash).toBe('10.00');
    expect(notices).toContain('f has line 3 left out, because its status is "Pending".');
  });

  test.each(['Reversed', 'Flagged'])('%s is left to the source', async (status) => {
    const file = table('Amount,Status', '02,10,Booked', `03,20,${status}`);
    expect(await refusalOf(file, MAIN)).toContain(
      `line 3 (Status): cannot tell whether a row that is "${status}" moved cash`,
    );
    expect(await cashOf(file, { ...MAIN, ...withProfile({ statuses: ['booked'] }) })).toBe('10.00');
  });

  test('by the balance, whatever their status', async () => {
    const rows = [
      '02,10,Sale,Completed,10',
      '03,20,Sale,Pending,30',
      '04,40,Note,Completed,30',
      '05,5,Sale,Completed,35',
    ];
    expect(await cash('Amount,Type,Status,Balance', ...rows)).toBe('10.00, 20.00, 5.00');
  });

  test('a row that is there twice is not taken for a memo', async () => {
    expect(await refusal('Amount,Type,Balance', '02,10,Sale,10', '03,20,Sale,30', '03,20,Sale,30')).toContain(
      'line 4 (Balance)',
    );
  });

  test('a row without an amount is a remark only if it leaves a known balance alone', async () => {
    expect(await cash('Amount,Balance', '02,10,10', '03,,10', '04,5,15')).toBe('10.00, 5.00');
    expect(await refusal('Amount,Balance', '02,,10', '04,5,15')).toContain(
      'line 2: has a balance, but no amount',
    );
    expect(await refusal('Amount,Balance', '02,10,10', '03,,12', '04,5,17')).toContain('line 3 (Balance)');
    expect(await refusal('Amount,Balance', '02,10,10', '03,n/a,10')).toContain(
      'line 3 (Amount): expected a number',
    );
  });

  test('a state is no status', async () => {
    expect(await cash('Amount,State', '02,10,NY', '03,20,CA')).toBe('10.00, 20.00');
  });
});

describe('order', () => {
  test.each([
    ['oldest first', '02,10,110', '02,-3,107', '02,5,112', '03,1,113'],
    ['newest first', '03,1,113', '02,5,112', '02,-3,107', '02,10,110'],
    ['days newest first, their rows not', '03,1,113', '02,10,110', '02,-3,107', '02,5,112'],
    ['sorted by amount', '02,-3,107', '03,1,113', '02,5,112', '02,10,110'],
    ["with the day's last balance on each row", '02,10,112', '02,-3,112', '02,5,112', '03,1,113'],
    ["with the day's last balance only", '02,10,', '02,-3,', '02,5,112', '03,1,113'],
  ])('%s', async (_, ...rows) => {
    expect(await ledgerFile(table('Amount,Balance', ...rows), MAIN)).toMatchObject({
      cash: '10.00, -3.00, 5.00, 1.00',
      notices: expect.not.stringContaining('proves nothing'),
    });
  });

  test('a single day, newest first', async () => {
    expect(await cash('Amount,Balance', '02,5,112', '02,-3,107', '02,10,110')).toBe('10.00, -3.00, 5.00');
  });

  test('each ledger its own way', async () => {
    const rows = ['02,A,1,1', '02,A,2,3', '02,B,4,7', '02,B,3,3'];
    expect(await cash('Account,Amount,Balance', ...rows)).toBe('1.00, 2.00, 3.00, 4.00');
  });

  test('times, and rows of one second in the direction of the rest', async () => {
    expect(await cash('Amount', '02 1:00 PM,3', '02 9:00:05 AM,2', '02 9:00:05 AM,1')).toBe(
      '1.00, 2.00, 3.00',
    );
  });
});

describe('a running balance that does not follow', () => {
  test('is refused at the first row that is off', async () => {
    expect(
      await refusal('Amount,Balance', '02,1000,1000', '03,-100,900', '04,-40,800', '05,7,807'),
    ).toContain('f line 4 (Balance): the balance is 800.00, but the rows give 860.00, a gap of -60.00');
  });

  test('shows payments that lack their minus', async () => {
    expect(await refusal('Amount,Balance', '02,1000,1000', '03,100,900', '04,50,950')).toContain(
      'line 3 (Balance)',
    );
  });

  test.each([
    ['to its receipts', '02,1000,1000', '03,100,1100', '09,50,700'],
    ['to one payee', '02,-10,900', '09,20,450', '20,-30,77'],
  ])('proves nothing in a file filtered %s', async (_, ...rows) => {
    const { rows: read, notices } = await ledgerFile(table('Amount,Balance', ...rows), MAIN);
    expect(read).toHaveLength(3);
    expect(notices).toContain('has a balance column that proves nothing');
  });

  test('can be switched off', async () => {
    const settings = { ...MAIN, ...withProfile({ columns: { balance: false } }) };
    expect(await cashOf(table('Amount,Balance', '02,1000,1000', '03,-100,800'), settings)).toBe(
      '1000.00, -100.00',
    );
  });

  test("may show that the accounts are the payees'", async () => {
    expect(
      await refusal('IBAN,Amount,Balance,Account number', '02,,10,110,X1', '03,,-3,107,X2', '04,,5,112,X3'),
    ).toContain("the other parties'");
  });
});

describe('opening and closing rows', () => {
  const TITLES = 'Description,Amount';

  test.each([
    'Opening balance',
    'Balance b/f',
    'BALANCE BROUGHT FORWARD',
    'Saldovortrag',
    'Solde précédent au 01/01/2025',
  ])('%s', async (label) => {
    expect(await cash(TITLES, `01,${label},50`, '02,Sale,10')).toBe('opening 50.00, 10.00');
  });

  test.each(['Opening balance adjustment', 'Balance', 'Closing balance transfer to savings'])(
    '%s is a movement',
    async (label) => {
      expect(await cash(TITLES, `01,${label},50`, '02,Sale,10')).toBe('50.00, 10.00');
    },
  );

  test('several opening rows are opening lots', async () => {
    expect(await cash(TITLES, '01,Opening balance,50', '01,Opening balance,70', '02,Sale,10')).toBe(
      '50.00, 70.00, 10.00',
    );
  });

  test.each([
    ['45657,A,EUR', 'line 2 (Date)'],
    ['2024-12-31,A,EUR.', 'line 2 (Currency)'],
    ['2024-12-31,#REF!,EUR', 'line 2 (Account)'],
  ])('are refused, and not dropped or given to another ledger, if they begin %s', async (start, place) => {
    const text = `Date,Account,Currency,Description,Amount\n${start},Opening balance,50\n2025-01-02,A,GBP,Sale,10`;
    expect(await refusalOf(text, MAIN)).toContain(place);
  });

  test('must tie with the rows between them', async () => {
    expect(await refusal(TITLES, '01,Opening balance,50', '02,Sale,10', '31,Closing balance,70')).toContain(
      'line 4: the balance is 70.00, but the rows give 60.00, a gap of 10.00',
    );
  });

  test('prove the signs', async () => {
    expect(
      await cash('Debit,Credit', 'Opening balance:,50', '02,,1000', '20,400,', 'Closing balance:,650'),
    ).toBe('opening 50.00, 1000.00, -400.00, closing 650.00');
  });

  test('of several statements or pages are checked, and only the outermost passed on', async () => {
    const rows = [
      ',Opening balance,50',
      '02,Sale,10',
      ',Carried forward,60',
      ',Brought forward,60',
      '02,Sale,5',
      ',Closing balance,65',
    ];
    expect(await cash(TITLES, ...rows)).toBe('opening 50.00, 10.00, 5.00, closing 65.00');
    expect(await refusal(TITLES, ...rows.with(3, ',Brought forward,61'))).toContain('line 5');
  });

  test('go to the ledger of their section, and never past one without rows', async () => {
    const section = (opening, ...rows) => [`Opening balance,,${opening}`, ...rows];
    const rows = [
      ...section(1, '02,A,10', 'Closing balance,,11'),
      ...section(7, 'Closing balance,,7'),
      ...section(2, '03,B,20'),
    ];
    const { cash, notices } = await ledgerFile(table('Account,Amount', ...rows), MAIN);
    expect(cash).toBe('opening 1.00, 10.00, closing 11.00, opening 2.00, 20.00');
    expect(notices).toContain('states a balance on line 5 and 1 more without saying of which ledger');
  });

  test('do not widen the dates that the file covers', async () => {
    const { dialect } = await ledgerFile(
      table(TITLES, '01,Opening balance,50', '05,Sale,10', '31,Closing balance,60'),
      MAIN,
    );
    expect(dialect.end).toMatchObject({ firstDate: '2025-01-05', lastDate: '2025-01-05' });
  });
});

describe('totals', () => {
  const ROWS = ['02,A,10', '03,A,-4'];

  test.each([
    [...ROWS, 'Total,,6'],
    ['Total,,6', ...ROWS],
    [...ROWS, ',,6'],
    [...ROWS, 'Total debits,,4', 'Total credits,,10'],
    ['02,A,10', 'Subtotal,,10', '03,A,-4', 'Subtotal,,-4', 'Grand total,,6'],
  ])('%s %s %s', async (...rows) => expect(await cash('Account,Amount', ...rows)).toBe('10.00, -4.00'));

  test('may include the opening balances of several ledgers, which are then checked too', async () => {
    const titles = 'Account,Currency,Description,Amount';
    const openings = [
      '01,A,EUR,Opening balance,50',
      '01,B,EUR,Opening balance,70',
      '01,B,GBP,Opening balance,9',
    ];
    const opened = 'opening 50.00, opening 70.00, opening 9.00';
    expect(await cash(titles, ...openings, 'Total,,,,129')).toBe(opened);
    expect(await cash(titles, ...openings, 'Total EUR,,,,120', 'Total GBP,,,,9')).toBe(opened);
    expect(await cash(titles, ...openings, '02,A,EUR,Sale,10', 'Total,,,,139')).toBe(
      'opening 50.00, 10.00, opening 70.00, opening 9.00',
    );
    expect(await refusal(titles, ...openings, 'Total,,,,130')).toContain(
      'line 5: the total is 130.00, but the rows come to 129.00',
    );
  });

  test('a wrong one is refused', async () => {
    expect(await refusal('Account,Amount', ...ROWS, 'Total,,16')).toContain(
      'line 4: the total is 16.00, but the rows come to 6.00',
    );
  });

  test.each([
    [...ROWS, ',A,7'],
    ['02,A,10', ',A,10'],
  ])('an amount without a date may be a movement: %s %s', async (...rows) => {
    expect(await refusal('Account,Amount', ...rows)).toContain('has an amount and no date');
  });
});
