import type { EntryView } from '../../books/queries/index.js';
import { type Format, accountOf, signedAmount } from './format.js';

// hledger has no escapes, so what it would read as syntax is percent-encoded. Since `%` is too, two different
// texts never come out the same. A space survives only alone and between other characters.
const ANYWHERE = String.raw`[%;\p{C}]|[^\S ]|^ | $|(?<= ) `;
const syntax = (more: string) => new RegExp(`${ANYWHERE}|${more}`, 'gu');

/** A leading bracket makes a posting virtual, and `*` or `!` is its status. Colons part subaccounts, none empty. */
const IN_ACCOUNT = syntax(String.raw`^[(\[*!#:]|:$|(?<=:):`);
const IN_DESCRIPTION = syntax(String.raw`\|`);
const IN_CODE = syntax('[()]');
const IN_TAG = syntax(String.raw`[,:\[\]]`);

function encoded(text: string, reserved: RegExp): string {
  return text.replace(reserved, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

export const hledger: Format = {
  // Without this, 1.000 KWD could be read as a thousand.
  opening: 'decimal-mark .\n',
  entry(entry) {
    const description =
      entry.document === null ? entry.description : `${entry.description} ${entry.document}`;
    const title = `${entry.glDate} (${encoded(entry.id, IN_CODE)}) ${encoded(description, IN_DESCRIPTION)}`;
    const postings = entry.lines.map((line) => {
      const account = encoded(accountOf(line, entry), IN_ACCOUNT);
      return `    ${account.padEnd(30)}  ${signedAmount(line).padStart(14)} ${entry.baseCurrency}\n`;
    });
    return `\n${title}\n    ; ${tags(entry)}\n${postings.join('')}`;
  },
};

function tags({ runId, account, currency, kind, document, priorPeriod, reverses }: EntryView): string {
  const values = {
    run: runId,
    ledger: `${account}/${currency}`,
    kind,
    document,
    period: priorPeriod ? 'prior' : null,
    reverses,
  };
  return Object.entries(values)
    .flatMap(([name, value]) => (value === null ? [] : [`${name}:${encoded(value, IN_TAG)}`]))
    .join(', ');
}
