import { expect, test } from 'vitest';
import { POSTING, user } from './cli.js';
import { IBAN, bai2, camt, mt940 } from './statements.js';

export const RATES =
  'date,currency,rate\n2025-01-02,EUR,1.00\n2025-01-10,EUR,1.04\n2025-01-20,EUR,1.08\n2025-01-30,EUR,1.02\n';

export const FIRST = {
  opening: ['2025-01-02', '1000.00'],
  entries: [['2025-01-10', '500.00', 'R1']],
  closing: ['2025-01-10', '1500.00'],
};
export const SECOND = {
  opening: FIRST.closing,
  entries: [['2025-01-20', '-1200.00', 'R2']],
  closing: ['2025-01-20', '300.00'],
};
export const THIRD = {
  opening: SECOND.closing,
  entries: [['2025-01-30', '-100.00']],
  closing: ['2025-01-30', '200.00'],
};

/** `flags()` gives those of a fresh log. */
export function statementsOn(flags) {
  test('overlapping statements of three forms and a rate file are posted once, and derived again from the log', async () => {
    const me = user(flags());
    const both = {
      opening: FIRST.opening,
      entries: [...FIRST.entries, ...SECOND.entries],
      closing: SECOND.closing,
    };
    const files = [
      me.write('c.bai', bai2(THIRD)),
      me.write('a.sta', mt940(FIRST)),
      me.write('b.xml', camt(both)),
    ];
    await me.ok('ingest', me.write('rates.csv', RATES), ...files, '--reason', 'January');
    const { entries } = await me.json('run', ...POSTING);
    // 1,000 bought at 1.00 and 200 at 1.04 go at 1.08, and then 100 bought at 1.04 go at 1.02.
    expect(
      entries.map(({ glDate, lines }) => [
        glDate,
        ...lines.map((line) => `${line.glAccount} ${line.debit} ${line.credit}`).sort(),
      ]),
    ).toEqual([
      ['2025-01-20', '7510 0.00 88.00', `${IBAN} 88.00 0.00`],
      ['2025-01-30', '7520 2.00 0.00', `${IBAN} 0.00 2.00`],
    ]);
    expect(await me.ok('replay', '--from', 'records')).toMatch(/Derived 4 movements again.*Nothing differs/s);
    expect(await me.journal()).toEqual(entries);
    expect(await me.events('bank.statements')).toContainEqual(
      expect.objectContaining({
        type: 'entry',
        form: 'MT940',
        line: 5,
        raw: ':61:2501100110C500,00NTRFNONREF//R1',
      }),
    );
    expect((await me.events('ingest.files')).map(({ author }) => author.reason)).toEqual(
      Array(4).fill('January'),
    );
  });
}
