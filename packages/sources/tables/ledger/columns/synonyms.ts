/**
 * The standard titles of each column. Stored rows depend on them, so a new title goes into more-titles.ts.
 * Names after `|` are vague, and count only when no clearer one is there.
 * docs/ledger-files.md lists them all, and a test keeps it so.
 */
export const SYNONYMS = {
  account: `account number, account no, account id, account code, acct, acct no, acct number, a/c, GL account,
    ledger account, cash account, Konto, Kontonummer, compte, cuenta, numer konta | bank account, rachunek`,
  currency: `currency code, ccy, cur, curr, transaction currency, foreign currency, document currency, Währung,
    Waehrung, devise, moneda, divisa, waluta`,
  date: `GL date, posting date, booking date, entry date, accounting date, transaction date, txn date, trans date,
    Datum, Buchungsdatum, fecha, data, data księgowania | value date, settlement date, settle date,
    document date, trade date, effective date, posted date, date time, Belegdatum, data operacji`,
  document: `document number, document no, document id, doc, doc no, doc number, doc id, voucher, voucher no,
    voucher number, Beleg, Belegnummer, Belegnr, pièce, documento, dokument, nr dokumentu, numer dokumentu |
    reference, reference no, reference number, ref, ref no, transaction id, journal no, journal number`,
  amount: `amt, foreign amount, amount foreign, foreign currency amount, FC amount, amount FC, FCY amount,
    amount FCY, FX amount, currency amount, transaction amount, amount in currency, Betrag, montant, importe,
    kwota | net amount, value`,
  debit: 'debit amount, debits, dr, Soll, debe, Wn, Winien | money in, paid in, cash in, inflow, receipts',
  credit: 'credit amount, credits, cr, Haben, haber, Ma | money out, paid out, cash out, outflow, payments',
  side: 'debit/credit, credit/debit, dr/cr, cr/dr, D/C, C/D, debit/credit indicator, D/C indicator, S/H, Soll/Haben, Wn/Ma',
  base_amount: `base amt, amount base, base currency amount, amount in base currency, base value, base equivalent,
    domestic amount, home amount, home currency amount, functional amount, functional currency amount,
    LC amount, amount LC, LCY amount, amount LCY, Betrag Hauswährung, kwota bazowa | base`,
  base_debit: 'debit base, domestic debit',
  base_credit: 'credit base, domestic credit',
  rate: `exchange rate, FX rate, exch rate, conversion rate, currency rate, Kurs, Wechselkurs, taux,
    taux de change, tipo de cambio, kurs waluty | spot rate`,
  voided: 'void, is void, is voided, void flag, cancelled, canceled, Storno, storniert, anulowany',
  reference2: 'ref 2, second reference | hold code',
  description: `desc, memo, narrative, narration, explanation, Beschreibung, Buchungstext, libellé, descripción,
    concepto, opis | details, text, comment, comments, remark, remarks, note, notes`,
};

export type StandardName = keyof typeof SYNONYMS;

export const STANDARD_NAMES = Object.keys(SYNONYMS) as [StandardName, ...StandardName[]];
