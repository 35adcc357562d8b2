import { expect, test } from 'vitest';
import { parseAmount } from '../../packages/domain/money/index.js';
import { chanceFrom } from '../simulation/chance.js';
import { FINAL, firm } from '../support/embedded.js';
import { ledgerCsv } from '../support/records.js';

const cents = (count) => (count / 100).toFixed(2);

test.for([1, 2, 3, 4, 5, 6])(
  'history %i: once both kinds of difference are posted, the cash account is the balance at the closing rate',
  async (seed) => {
    const { between, oneIn, some } = chanceFrom(seed);
    const books = await firm();
    const day = () => `2025-01-${between(10, 28)}`;
    const rows = [];
    for (let round = 0; round < 4; round++) {
      const fresh = some(2, 6, (_, index) => {
        const amount = (oneIn(2) ? 1 : -1) * between(100, 99_999);
        return [
          day(),
          `D${round}-${index}`,
          cents(amount),
          cents(Math.round((amount * between(1080, 1120)) / 1000)),
        ];
      });
      rows.push(...fresh);
      await books.drop(ledgerCsv(fresh));
      const rate = between(10_800, 11_200);
      await books.drop(
        `date,currency,rate\n2025-01-30,EUR,1.1\n2025-01-31,EUR,${(rate / 10_000).toFixed(4)}\n`,
      );

      const revaluation = {
        ...FINAL,
        kind: 'unrealized',
        gainsAccount: `U${between(1, 2)}`,
        glDate: '2025-01-31',
      };
      const early = await books.client.run({
        ...revaluation,
        cutOff: oneIn(2) ? '2025-01-30' : '2025-01-31',
      });
      const realized = { ...FINAL, summarize: oneIn(2), glDate: '2025-01-31' };
      const first = await books.client.run(realized);
      expect(early.cashCheck.value - early.cashCheck.cash).toBe(first.gain - first.loss);
      if (first.entries > 0 && oneIn(2)) {
        await books.client.reverse(first.request.runId, { by: 'me', reason: 'a test' }, 'final');
        await books.client.run({ ...realized, summarize: !realized.summarize });
      }
      const { cashCheck } = await books.client.run({ ...revaluation, cutOff: '2025-01-31' });

      const sum = (texts) => texts.reduce((total, text) => total + parseAmount(String(text)), 0n);
      const lines = (await books.journal())
        .flatMap((entry) => (entry.glDate <= '2025-01-31' ? entry.lines : []))
        .filter(({ role }) => role === 'cash');
      const cash =
        sum(rows.map((row) => row[3])) +
        sum(lines.map((line) => line.debit)) -
        sum(lines.map((line) => line.credit));
      const error = cash * 10_000n - sum(rows.map((row) => row[2])) * BigInt(rate);
      expect(error < 0n ? -error : error).toBeLessThanOrEqual(parseAmount('0.005') * 10_000n);
      expect(cashCheck).toEqual({ cash, value: cash });
    }
  },
);
