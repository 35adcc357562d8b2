import type { Amount } from '../../../domain/money/index.js';
import type { Findings } from '../findings.js';
import type { Entry, Format, Passage } from '../statement.js';
import { oneLine, quoted, referenceOf } from '../values.js';
import { counterValuesOf } from './counter-values.js';
import { type Element, parseElement } from './element.js';
import { splitCamt } from './split.js';
import { type Fault, currencyOf, momentOf, signedAmount, sizeOf } from './values.js';

export const camt: Format = {
  firstDate: (start) => /[<:]Dt(?:Tm)?>\s*(\d{4}-\d\d-\d\d)/.exec(start)?.[1] ?? null,

  split: splitCamt,

  read({ head, entries }, findings) {
    const statement = parseElement(head, findings);
    const fault = faultAt(head, findings);
    const account = oneLine(statement.get('Acct/Id/IBAN', 'Acct/Id/Othr/Id'));
    if (account === null) throw fault('Stmt/Acct/Id', 'the statement that starts here names no account');

    const [opening, closing] = balancesOf(statement, fault);
    const currency =
      [statement.get('Acct/Ccy')?.toUpperCase(), opening?.currency, closing?.currency].find(isCurrency) ??
      currencyOf(entries[0] && parseElement(entries[0], findings).all('Amt')[0]);
    if (!isCurrency(currency))
      throw fault('Stmt/Acct/Ccy', `expected a currency code such as EUR, found ${quoted(currency)}`);
    for (const balance of [opening, closing]) {
      if (balance && (balance.currency ?? currency) !== currency)
        findings.fault(
          head.line,
          `a balance is in ${quoted(balance.currency)}, and the account in ${currency}`,
          'Bal/Amt',
        );
    }
    return {
      ...head,
      form: 'camt.053',
      id: oneLine(statement.get('Id')),
      account,
      currency,
      opening: opening ? { amount: opening.amount, date: opening.date } : null,
      closing: closing ? { amount: closing.amount, date: closing.date } : null,
      statedSum: statedSumOf(statement),
      entries: findings.each(entries, (entry) => entryOf(entry, currency, findings)),
    };
  },
};

/** XXX is what an account in several currencies says of itself. */
const isCurrency = (code: string | undefined): code is string => /^(?!XXX)[A-Z]{3}$/.test(code ?? '');

function faultAt({ line }: Passage, findings: Findings): Fault {
  return (field, reason) => findings.error(line, reason, field);
}

/** The first and the last booked balance. The pages of a long statement are joined by interim ones. */
function balancesOf(statement: Element, fault: Fault) {
  const typed = (type: string) =>
    statement
      .all('Bal')
      .filter((balance) => balance.get('Tp/CdOrPrtry/Cd', 'Tp/CdOrPrtry/Prtry') === type)
      .map((balance) => ({
        ...signedAmount(balance, fault),
        date: momentOf(balance, 'Dt', fault)?.date ?? null,
      }))
      .sort((a, b) => (a.date ?? '').localeCompare(b.date ?? ''));
  const interim = typed('ITBD');
  const opening = typed('OPBD')[0] ?? typed('PRCD')[0] ?? interim.shift();
  return [opening, typed('CLBD').at(-1) ?? interim.at(-1)] as const;
}

function statedSumOf(statement: Element): Amount | null {
  const [credits = null, debits = null] = ['TtlCdtNtries', 'TtlDbtNtries'].map((name) =>
    sizeOf(statement.get(`TxsSummry/${name}/Sum`)?.replace(/^-/, '')),
  );
  return credits === null && debits === null ? null : (credits ?? 0n) - (debits ?? 0n);
}

function entryOf(passage: Passage, accountCurrency: string, findings: Findings): Entry {
  const entry = parseElement(passage, findings);
  const fault = faultAt(passage, findings);
  const isBooked = (entry.get('Sts', 'Sts/Cd', 'Sts/Prtry') ?? 'BOOK') === 'BOOK';
  const { amount, currency = accountCurrency } = signedAmount(entry, fault);
  if (isBooked && currency !== accountCurrency)
    findings.fault(
      passage.line,
      `the entry is in ${quoted(currency)}, and the account in ${accountCurrency}`,
      'Ntry/Amt',
    );
  const [booking, value] = [momentOf(entry, 'BookgDt', fault), momentOf(entry, 'ValDt', fault)];
  const date = (booking ?? value)?.date ?? null;
  if (isBooked && date === null) throw fault('Ntry/BookgDt', 'the entry is booked, but has no date');

  // The details of one payment of a batch say nothing of the whole entry.
  const payments = entry.all('NtryDtls/TxDtls');
  const payment = payments.length === 1 ? payments[0] : undefined;
  const party = `RltdPties/${amount < 0n ? 'Cdtr' : 'Dbtr'}`;
  const remittance = oneLine(
    payment
      ?.all('RmtInf/Ustrd')
      .map(({ text }) => text)
      .join(' '),
  );
  const purpose = remittance ?? entry.get('AddtlNtryInf') ?? payment?.get('AddtlTxInf');
  const family = ['Cd', 'Fmly/Cd', 'Fmly/SubFmlyCd'].flatMap(
    (path) => entry.get(`BkTxCd/Domn/${path}`) ?? [],
  );
  return {
    ...passage,
    isBooked,
    amount,
    date,
    time: booking?.time ?? null,
    valueDate: value?.date ?? null,
    bankReference: referenceOf(entry.get('AcctSvcrRef')) ?? referenceOf(payment?.get('Refs/AcctSvcrRef')),
    customerReference: referenceOf(payment?.get('Refs/EndToEndId')) ?? referenceOf(entry.get('NtryRef')),
    code: oneLine(family.join('/')) ?? oneLine(entry.get('BkTxCd/Prtry/Cd')),
    description: oneLine(`${payment?.get(`${party}/Nm`, `${party}/Pty/Nm`) ?? ''} ${purpose ?? ''}`),
    counterValues: counterValuesOf(entry, amount, currency),
  };
}
