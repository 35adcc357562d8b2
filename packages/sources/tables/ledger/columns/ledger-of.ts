import type { Header } from '../../header.js';
import { Fault } from '../../values/fault.js';
import { currencyOf } from '../../values/reader.js';
import { keysOf } from '../words.js';
import type { ColumnChoice } from './choice.js';
import { RANK, withoutCurrency } from './claims.js';
import { MONEY } from './other-amounts.js';
import type { Sampled } from './sample.js';
import { accountAbove, currencyAbove } from './title-rows.js';

/** In a bank's export, these are as often the other party's account as one's own. */
const EITHER_PARTY =
  keysOf(`account number, account no, acct no, Konto, Kontonummer, kontonr, IBAN, compte, cuenta, conto, conta,
  numer konta, rachunek, numer rachunku, nr rachunku, Rekening, Rekeningnummer, číslo účtu, účet, tilinumero, bank account,
  bank account number, account name`);
const OWN = keysOf(
  'own account, my account, Auftragskonto, IBAN Auftragskonto, Auftraggeberkonto, IBAN Kontoinhaber',
);
const OTHER_PARTY =
  /payee|payer|beneficia|recipient|counterpart|partner|begu(?:e)?nstigt|empfa(?:e)?nger|auftraggeber$|zahlungspflicht|tegenpartij|kontrahent|odbiorc|nadawc|mottag/;
const BANK_CODE = /^(?:blz|bic|swift|bankleitzahl|bankcode|sortcode|routing)/;

export const mayBeOtherParty = (choice: ColumnChoice) =>
  choice.taken.account !== undefined &&
  !choice.isMapped('account') &&
  EITHER_PARTY.has(choice.taken.account.key);

/** Settles where a row's account comes from: a column, a setting or the rows above the header. */
export function settleAccount(choice: ColumnChoice, header: Header): void {
  const { account: fixed, asAccount } = choice.settings;
  let column = choice.taken.account;
  if (column && mayBeOtherParty(choice)) {
    const own = choice.open.find(({ key }) => OWN.has(key));
    if (own ?? isOtherParty(choice, column))
      choice.passOver(column, "it seems to be the other party's account", true);
    if (own) choice.take('account', own, 'by its title', true);
  }
  column = choice.taken.account;
  if (column && !choice.isMapped('account')) {
    const isVague = choice.claim(column, 'account')?.rank === RANK.furtherVague;
    if (column.filled.length === 0 && column.values.length > 0 && (fixed ?? asAccount))
      choice.passOver(column, 'it is empty', false);
    else if (fixed !== undefined && column.distinct.length > 1 && !isVague && !mayBeOtherParty(choice)) {
      const reason = `has several accounts, which ${choice.setting('account')} would merge; if that is meant, set ${choice.setting('columns.account')} to false`;
      throw new Fault(reason, column.title);
    } else if (fixed ?? (isVague ? asAccount : undefined))
      choice.passOver(column, 'a setting gives the account', fixed === undefined);
  }
  const told = asAccount ?? fixed;
  if (choice.taken.account) return;
  choice.account = told === undefined ? accountAbove(header) : { value: told, by: 'setting', proof: null };
}

/** One's own account is always filled, and does not stand among the other party's details. */
function isOtherParty(choice: ColumnChoice, column: Sampled): boolean {
  const before = choice.all
    .slice(Math.max(0, column.index - 3), column.index)
    .some(({ key }) => OTHER_PARTY.test(key));
  const code = [column.index - 1, column.index + 1].some((at) => BANK_CODE.test(choice.all[at]?.key ?? ''));
  const isAfterDate = column.index > (choice.taken.date?.index ?? 0);
  const hasGaps = column.filled.length < column.values.length;
  if (before && code) return true;
  if (column.distinct.length < 2 && !hasGaps) return false;
  return (
    isAfterDate &&
    (before || (hasGaps && (code || choice.claim(column, 'account')?.rank === RANK.furtherVague)))
  );
}

/** The same for the currency, which the amount's title or its cells may also name. */
export function settleCurrency(choice: ColumnChoice, header: Header): void {
  const { currency: fixed, asCurrency, baseCurrency } = choice.settings;
  const money = choice.taken.amount ?? choice.taken.debit;
  const titled = money && withoutCurrency(money.title, baseCurrency).currency;
  const column = choice.taken.currency;
  if (
    column &&
    money &&
    titled &&
    !choice.isMapped('currency') &&
    !choice.isMapped('amount') &&
    !choice.isMapped('debit')
  ) {
    if (column.filled.length < column.values.length)
      choice.passOver(column, `${money.name} names its own currency`, true);
    else if (column.distinct.some((value) => currencyOf(value) !== titled)) {
      const remedy = `name the right amount in ${choice.setting('columns.amount')}, or set columns.currency there to false`;
      throw new Fault(`${money.name} is in ${titled}, but ${column.name} names other currencies; ${remedy}`);
    }
  }
  if (choice.taken.currency && !choice.isMapped('currency')) {
    const other = amountThatGoesWith(choice.taken.currency, choice);
    if (other) choice.passOver(choice.taken.currency, `it goes with ${other.name}`, true);
  }
  const told = asCurrency ?? fixed;
  if (choice.taken.currency) {
    // Some programs name the currency only where it is not the account's.
    if (told !== undefined) choice.currency = { value: told, by: 'setting', proof: null };
    return;
  }
  const written = money && (titled ?? codeInCells(money));
  if (money && written) choice.currency = { value: written, by: 'file', proof: `${money.name} names it` };
  else
    choice.currency =
      told === undefined ? currencyAbove(header) : { value: told, by: 'setting', proof: null };
}

/** A card statement names a currency only on the rows that have an amount in it too. */
function amountThatGoesWith({ values, filled }: Sampled, choice: ColumnChoice): Sampled | undefined {
  if (filled.length === 0 || filled.length === values.length) return undefined;
  return choice.open.find(
    ({ key, amounts }) => MONEY.test(key) && values.every((value, row) => (value === '') === !amounts[row]),
  );
}

/** Of amounts such as `€5.00` or `5.00 EUR`, if all have the same. */
function codeInCells({ distinct }: Sampled): string | undefined {
  const codes = new Set(distinct.map((value) => currencyOf(/[€£]|zł|[A-Z]{3}/.exec(value)?.[0] ?? '')));
  return codes.size === 1 ? [...codes][0] : undefined;
}
