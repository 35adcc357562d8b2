import { type Header, keyOf } from '../../header.js';
import type { FileSettings } from '../../table.js';
import { Fault } from '../../values/fault.js';
import { takeByTitle } from './by-title.js';
import type { ColumnChoice } from './choice.js';
import { RANK, claimsOfTitle } from './claims.js';
import { settleAccount, settleCurrency } from './ledger-of.js';
import { COLUMN_NAMES } from './more-titles.js';
import { weighOtherAmounts } from './other-amounts.js';
import { findSide, findStatuses, passOverTheRest } from './other-words.js';
import { checkRate } from './rate.js';
import { candidatesIn, describeMissing, missingColumns } from './standard.js';

/** Decides what each column is, from its title and its first values. Throws a Fault where that would be a gamble. */
export function chooseColumns(choice: ColumnChoice, header: Header): void {
  const { settings, taken } = choice;
  for (const column of choice.all) {
    const isIgnored = settings.ignore?.some((each) =>
      typeof each === 'number' ? each === column.index + 1 : keyOf(each) === column.key,
    );
    const isOff = claimsOfTitle(column.title, settings.baseCurrency).some(({ name }) =>
      choice.isSwitchedOff(name),
    );
    if ((isIgnored === true || isOff) && choice.claims(column).length === 0)
      choice.passOver(column, 'the config switches it off', false);
  }
  takeByTitle(choice);
  refuseMisspeltMapping(choice);
  settleAccount(choice, header);
  settleCurrency(choice, header);

  const missing = missingColumns({
    ...taken,
    account: taken.account ?? choice.account,
    currency: taken.currency ?? choice.currency,
  });
  if (!taken.base_debit !== !taken.base_credit) missing.push(taken.base_debit ? 'base_credit' : 'base_debit');
  if (missing.length > 0) throw new Fault(describeMissing(missing));

  checkRate(choice);
  weighOtherAmounts(choice);
  findSide(choice);
  findStatuses(choice);
  passOverTheRest(choice);
}

/** Whether the standard titles and the mapping alone make a ledger of the header. */
export function isStandard({ cells }: Pick<Header, 'cells'>, settings: FileSettings): boolean {
  return missingColumns(candidatesIn(cells, settings)).length === 0;
}

/** `tables.columns` serves many files, so one may lack the column; but not while it has a title that nobody knows. */
function refuseMisspeltMapping(choice: ColumnChoice): void {
  const { columns, source } = choice.settings;
  const isOwn = source !== undefined && choice.settings.sources?.[source]?.columns !== undefined;
  const hasStrangeTitle = choice.open.some(
    (column) => column.key !== '' && choice.claims(column).length === 0,
  );
  const lost = COLUMN_NAMES.find((name) => {
    if (!columns?.[name]) return false;
    if (isOwn) return !choice.all.some((column) => choice.claim(column, name)?.rank === RANK.mapped);
    // Amount, debit and credit stand in for each other.
    return hasStrangeTitle && !choice.taken[name] && !['amount', 'debit', 'credit'].includes(name);
  });
  if (lost) {
    const where = isOwn ? choice.setting('columns') : 'tables.columns';
    throw new Fault(
      `the header has no column ${JSON.stringify(columns?.[lost])}, which ${where} names as ${lost}`,
    );
  }
}
