import { type Header, keyOf } from '../../header.js';
import { currencyOf, tidied } from '../../values/reader.js';
import { LONGEST } from '../layout.js';
import type { Told } from './choice.js';
import { claimsOfTitle } from './claims.js';
import type { ColumnName } from './more-titles.js';
import { looksLikeCurrency } from './sample.js';

/** The rows above the header that are a label and a value, as `IBAN;DE00…` or `Currency: EUR`. */
function labelled({ above }: Header, name: ColumnName): { line: number; label: string; value: string }[] {
  return above.flatMap(({ line, cells }) => {
    const filled = cells.map((cell) => cell.trim().replace(/^="?|"$/g, '')).filter(Boolean);
    const [label = '', value] =
      (filled.length === 1 ? filled[0]?.split(/:\s*/, 2) : filled.length <= 3 ? filled : []) ?? [];
    const isNamed =
      claimsOfTitle(label).some((claim) => claim.name === name) ||
      (name === 'currency' && keyOf(label) === 'valuedin');
    return value && isNamed ? [{ line, label: keyOf(label), value: tidied(value) }] : [];
  });
}

/** The first account number named there, unless the same label names a second. */
export function accountAbove(header: Header): Told | undefined {
  const numbers = labelled(header, 'account').filter(({ value }) => /\d{3}/.test(value));
  const [first] = numbers;
  if (!first || numbers.some(({ label, value }) => label === first.label && value !== first.value))
    return undefined;
  // A doubtful letter, or a number that a spreadsheet has cut short, would make a second ledger of one account.
  if (first.value.length > LONGEST.account || !/^[ -~]+$/.test(first.value) || /\dE\+\d/i.test(first.value))
    return undefined;
  return { value: first.value, by: 'file', proof: `line ${first.line} names it` };
}

export function currencyAbove(header: Header): Told | undefined {
  const codes = labelled(header, 'currency').filter(({ value }) => looksLikeCurrency(value));
  const value = currencyOf(codes[0]?.value ?? '');
  if (!value || codes.some((other) => currencyOf(other.value) !== value)) return undefined;
  return { value, by: 'file', proof: `line ${codes[0]?.line ?? 0} names it` };
}
