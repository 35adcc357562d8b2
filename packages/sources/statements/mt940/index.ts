import type { Format } from '../statement.js';
import { oneLine, shortDate } from '../values.js';
import { balanceOf, entryOf } from './fields.js';
import { splitMt940 } from './split.js';

export const mt940: Format = {
  firstDate: (start) => shortDate(/:60[FM]?: *[CD] ?(\d{6})/.exec(start)?.[1] ?? ''),

  split: splitMt940,

  read({ head, entries }, findings) {
    const { line } = head;
    const lines = head.raw.split('\n');
    const field = (tag: RegExp) => lines.find((raw) => tag.test(raw)) ?? '';
    const valueOf = (tag: RegExp) => oneLine(field(tag).replace(tag, ''));
    const account = valueOf(/^ *:25P?:/);
    if (account === null)
      throw findings.error(line, 'the statement that starts here names no account', ':25:');

    const opening = balanceOf({ line, raw: field(/^ *:60[FM]?:/) }, findings);
    const closing = balanceOf({ line, raw: field(/^ *:62[FM]?:/) }, findings);
    const currency = opening.currency ?? closing.currency;
    if (currency === undefined)
      throw findings.error(line, 'the statement that starts here names no currency', ':60F:');
    if ((closing.currency ?? currency) !== currency)
      findings.fault(
        line,
        `the statement that starts here opens in ${currency} and closes in ${closing.currency ?? ''}`,
      );
    return {
      ...head,
      form: 'MT940',
      id: oneLine(`${valueOf(/^ *:20:/) ?? ''} ${valueOf(/^ *:28C?:/) ?? ''}`),
      account,
      currency,
      opening: { amount: opening.amount, date: opening.date },
      closing: { amount: closing.amount, date: closing.date },
      statedSum: null,
      entries: findings.each(entries, (entry) => entryOf(entry, findings)),
    };
  },
};
