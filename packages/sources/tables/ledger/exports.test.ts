import { expect, test } from 'vitest';
import { MAIN, ledgerFile } from '../../../../test/support/ledger-files.js';

// Made-up rows in the shapes that banks, brokers and accounting systems export.
const IN_AND_OUT = '1000.00, -400.00';

const EXPORTS = [
  [
    'a German savings bank, where Kontonummer is the payee',
    `"Auftragskonto";"Buchungstag";"Valutadatum";"Buchungstext";"Verwendungszweck";"Beguenstigter/Zahlungspflichtiger";"Kontonummer";"BLZ";"Betrag";"Waehrung";"Info"
     "101";"22.01.25";"";"EINZUG";"Karte";"";"0000";"0000";"-7,00";"EUR";"Umsatz vorgemerkt"
     "101";"20.01.25";"21.01.25";"UEBERWEISUNG";"Rechnung 7";"Lieferant";"202";"TESTDEFF";"-400,00";"EUR";"Umsatz gebucht"
     "101";"02.01.25";"02.01.25";"GUTSCHRIFT";"Rechnung 3";"Kunde";"303";"TESTDEFF";"1000,00";"EUR";"Umsatz gebucht"`,
    {},
    '101 EUR',
    IN_AND_OUT,
  ],
  [
    'a German direct bank, with the account above and the currency in a title',
    `"Kontonummer:";"DE00100000001";
     "Von:";"01.01.2025";
     "Kontostand vom 31.01.2025:";"9.600,00 EUR";

     "Buchungstag";"Wertstellung";"Buchungstext";"Auftraggeber / Begünstigter";"Verwendungszweck";"Kontonummer";"BLZ";"Betrag (EUR)";
     "20.01.2025";"20.01.2025";"Überweisung";"Lieferant";"R7";"DE02";"TESTDEFF";"-400,00";
     "02.01.2025";"02.01.2025";"Gutschrift";"Kunde";"R3";"DE03";"TESTDEFF";"1.000,00";`,
    {},
    'DE00100000001 EUR',
    IN_AND_OUT,
  ],
  [
    'a German bank with two currency columns',
    `IBAN;DE00 1000 0001
     Buchung;Valuta;Auftraggeber/Empfänger;Buchungstext;Verwendungszweck;Saldo;Währung;Betrag;Währung
     20.01.2025;20.01.2025;Lieferant;Lastschrift;R7;1.100,00;EUR;-400,00;EUR
     02.01.2025;02.01.2025;Kunde;Gutschrift;R3;1.500,00;EUR;1.000,00;EUR`,
    {},
    'DE00 1000 0001 EUR',
    IN_AND_OUT,
  ],
  [
    'a cooperative bank, with S and H and its balances at the foot',
    `Buchungstag;Valuta;Vorgang/Verwendungszweck;Kundenreferenz;Währung;Umsatz;
     20.01.2025;20.01.2025;Überweisung;;EUR;400,00;S
     02.01.2025;02.01.2025;Gutschrift;;EUR;1.000,00;H

     01.01.2025;;;Anfangssaldo;EUR;50,00;H
     31.01.2025;;;Endsaldo;EUR;650,00;H`,
    { asAccount: 'MAIN', signs: 'bank' },
    'MAIN EUR',
    `opening 50.00, ${IN_AND_OUT}, closing 650.00`,
  ],
  [
    'a Dutch bank, with Af and Bij',
    `"Datum","Naam / Omschrijving","Rekening","Tegenrekening","Code","Af Bij","Bedrag (EUR)","Mutatiesoort","Mededelingen","Saldo na mutatie"
     "20250120","Leverancier","NL00TEST1","NL00TEST2","GT","Af","400,00","Online bankieren","Factuur 7","600,00"
     "20250102","Klant","NL00TEST1","NL00TEST3","OV","Bij","1000,00","Overschrijving","Factuur 3","1000,00"`,
    {},
    'NL00TEST1 EUR',
    IN_AND_OUT,
  ],
  [
    'a Dutch bank, with an original amount on a card payment',
    `"IBAN/BBAN","Munt","BIC","Volgnr","Datum","Rentedatum","Bedrag","Saldo na trn","Tegenrekening IBAN/BBAN","Omschrijving-1","Oorspr bedrag","Oorspr munt","Koers"
     "NL00TEST1","EUR","TESTNL2U","0001","2025-01-02","2025-01-02","+1000,00","+1000,00","NL00TEST3","Factuur","","",""
     "NL00TEST1","EUR","TESTNL2U","0002","2025-01-20","2025-01-20","-400,00","+600,00","","Hotel","336,00","GBP","0,84"`,
    {},
    'NL00TEST1 EUR',
    IN_AND_OUT,
  ],
  [
    'a British bank, newest first',
    `Transaction Date,Transaction Type,Sort Code,Account Number,Transaction Description,Debit Amount,Credit Amount,Balance
     20/01/2025,DD,'00-00-00,12345678,SUPPLIER,400.00,,650.00
     02/01/2025,FPI,'00-00-00,12345678,CUSTOMER,,1000.00,1050.00`,
    { asCurrency: 'GBP' },
    '12345678 GBP',
    IN_AND_OUT,
  ],
  [
    'a building society, with pound signs',
    `"Date","Transaction type","Description","Paid out","Paid in","Balance"
     "02 Jan 2025","Bank credit","Customer","","£1000.00","£1000.00"
     "20 Jan 2025","Direct debit","Supplier","£400.00","","£600.00"`,
    { asAccount: 'MAIN', asCurrency: 'GBP', signs: 'bank' },
    'MAIN GBP',
    IN_AND_OUT,
  ],
  [
    "an app bank, whose local amount is the merchant's",
    `Transaction ID,Date,Time,Type,Name,Amount,Currency,Local amount,Local currency,Money Out,Money In
     tx_1,02/01/2025,09:00:00,Faster payment,Customer,1000.00,GBP,1000.00,GBP,,1000.00
     tx_2,20/01/2025,10:00:00,Card payment,Hotel,-400.00,GBP,-470.00,EUR,-400.00,`,
    { asAccount: 'MAIN' },
    'MAIN GBP',
    IN_AND_OUT,
  ],
  [
    'an app bank, whose foreign amount and rate are those of a card payment',
    `"Date","Payee","Account number","Transaction type","Payment reference","Amount (EUR)","Amount (Foreign Currency)","Type Foreign Currency","Exchange Rate"
     "2025-01-02","Customer","DE03","Income","R3","1000.0","","",""
     "2025-01-20","Hotel","","MasterCard Payment","","-400.0","-336.0","GBP","0.84"`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    IN_AND_OUT,
  ],
  [
    'a French bank',
    `Date opération;Date valeur;Libellé;Débit euros;Crédit euros;Solde
     02/01/2025;03/01/2025;VIR CLIENT;;1 000,00;1 200,00
     20/01/2025;19/01/2025;PRLV FOURNISSEUR;400,00;;800,00`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    IN_AND_OUT,
  ],
  [
    'an Italian bank, with payments negative in their own column',
    `Data contabile;Data valuta;Descrizione;Accrediti;Addebiti
     ;;Saldo iniziale;50,00;
     02/01/2025;02/01/2025;Bonifico;1.000,00;
     20/01/2025;20/01/2025;Pagamento;;-400,00
     ;;Saldo finale;650,00;`,
    MAIN,
    'MAIN EUR',
    `opening 50.00, ${IN_AND_OUT}, closing 650.00`,
  ],
  [
    'a Polish bank, with the currency in each amount',
    `#Data operacji;#Opis operacji;#Rachunek;#Kategoria;#Kwota;#Saldo po operacji;
     2025-01-20;Przelew;eKonto 1111;Inne;-400,00 PLN;600,00 PLN;
     2025-01-02;Wpłata;eKonto 1111;Inne;1 000,00 PLN;1 000,00 PLN;`,
    {},
    'eKonto 1111 PLN',
    IN_AND_OUT,
  ],
  [
    'a Swedish bank, where Valuta is the currency',
    `Radnummer,Clearingnummer,Kontonummer,Produkt,Valuta,Bokföringsdag,Transaktionsdag,Valutadag,Referens,Beskrivning,Belopp,Bokfört saldo
     1,8000,123,Konto,SEK,2025-01-20,2025-01-19,2025-01-20,R7,Betalning,-400.00,600.00
     2,8000,123,Konto,SEK,2025-01-02,2025-01-02,2025-01-02,R3,Insättning,1000.00,1000.00`,
    {},
    '123 SEK',
    IN_AND_OUT,
  ],
  [
    'a Japanese bank',
    `日付,摘要,出金,入金,残高
     2025年1月2日,振込,,1000,1000
     2025年1月20日,支払,400,,600`,
    { asAccount: 'MAIN', asCurrency: 'JPY' },
    'MAIN JPY',
    IN_AND_OUT,
  ],
  [
    'a Swiss bank, with a collective order and its parts',
    `Account number:;0000 11111111.60;
     Opening balance:;50.00;
     Closing balance:;650.00;
     Valued in:;CHF;

     Trade date;Trade time;Booking date;Value date;Currency;Debit;Credit;Individual amount;Balance;Transaction no.;Description1;
     2025-01-20;;2025-01-20;2025-01-20;CHF;-400.00;;;650.00;TX2;Collective order;
     ;;;;CHF;;;-150.00;;TX2;Supplier A;
     ;;;;CHF;;;-250.00;;TX2;Supplier B;
     2025-01-02;;2025-01-02;2025-01-02;CHF;;1000.00;;1050.00;TX1;Customer;`,
    {},
    '0000 11111111.60 CHF',
    `opening 50.00, ${IN_AND_OUT}, closing 650.00`,
  ],
  [
    'an American bank, with a summary above',
    `Description,,Summary Amt.
     Beginning balance as of 01/01/2025,,"50.00"
     Total credits,,"1,000.00"
     Total debits,,"-400.00"
     Ending balance as of 01/31/2025,,"650.00"

     Date,Description,Amount,Running Bal.
     01/01/2025,Beginning balance as of 01/01/2025,,"50.00"
     01/02/2025,"Wire in","1,000.00","1,050.00"
     01/20/2025,"Wire out","-400.00","650.00"`,
    MAIN,
    'MAIN EUR',
    `opening 50.00, ${IN_AND_OUT}, closing 650.00`,
  ],
  [
    'a wallet with fees on top, and rows that never completed',
    `Type,Product,Started Date,Completed Date,Description,Amount,Fee,Currency,State,Balance
     TOPUP,Current,2025-01-02 09:00:00,2025-01-02 09:00:01,Top-up,1000.00,0.00,EUR,COMPLETED,1000.00
     CARD_PAYMENT,Current,2025-01-10 10:00:00,,Taxi,-30.00,0.00,EUR,REVERTED,
     CARD_PAYMENT,Current,2025-01-19 10:00:00,2025-01-20 18:00:00,Hotel,-390.00,10.00,EUR,COMPLETED,600.00
     CARD_PAYMENT,Current,2025-01-21 10:00:00,,Shop,-5.00,0.00,EUR,PENDING,`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    IN_AND_OUT,
  ],
  [
    'a payment service with gross, fee and net, and memo rows',
    `Date,Time,TimeZone,Name,Type,Status,Currency,Gross,Fee,Net,Transaction ID,Balance,Balance Impact
     1/2/2025,09:00:00,PST,Customer,Website Payment,Completed,EUR,"1,030.00",-30.00,"1,000.00",T1,"1,000.00",Credit
     1/2/2025,09:00:00,PST,Customer,Shopping Cart Item,Completed,EUR,"1,030.00",,"1,030.00",T1,"1,000.00",Memo
     1/20/2025,10:00:00,PST,Shop,General Authorization,Pending,EUR,-400.00,0.00,-400.00,T2,"1,000.00",Memo
     1/20/2025,10:05:00,PST,Bank,General Withdrawal,Pending,EUR,-400.00,0.00,-400.00,T3,600.00,Debit`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    IN_AND_OUT,
  ],
  [
    'a card processor, whose net column shows that the fee comes off',
    `account,id,Type,Amount,Fee,Net,Currency,Date
     A,txn_1,charge,1030.00,30.00,1000.00,eur,2025-01-02
     A,txn_2,payout,-400.00,0.00,-400.00,eur,2025-01-20`,
    {},
    'A EUR',
    IN_AND_OUT,
  ],
  [
    'a transfer service, whose fees are in the amount and whose rate is to a third currency',
    `"TransferWise ID",Date,Amount,Currency,Description,"Payment Reference","Running Balance","Exchange From","Exchange To","Exchange Rate","Payee Account Number","Total fees","Exchange To Amount"
     BALANCE-2,20-01-2025,-400.00,EUR,"Converted",,600.00,EUR,GBP,0.84000,,2.00,334.32
     TRANSFER-1,02-01-2025,1000.00,EUR,"Received",INV 3,1000.00,,,,,0.00,`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    IN_AND_OUT,
  ],
  [
    'a broker, with the time after a semicolon',
    `"ClientAccountID","CurrencyPrimary","Date/Time","Amount","Type","TransactionID"
     "U1","EUR","20250120;111329 EST","-400","Deposits/Withdrawals","12"
     "U1","EUR","2025-01-20;09:15:00","1000","Deposits/Withdrawals","11"`,
    {},
    'U1 EUR',
    IN_AND_OUT,
  ],
  [
    "a broker's statement of funds, whose last row sums its sides",
    `ClientAccountID,CurrencyPrimary,Date,ActivityDescription,Debit,Credit,Amount,Balance
     U1,EUR,20250101,Starting Balance,,,0,50
     U1,EUR,20250102,Cash Transfer,,1000,1000,1050
     U1,EUR,20250120,Buy 1 X,-400,,-400,650
     U1,EUR,20250131,Ending Balance,-400,1000,600,650`,
    {},
    'U1 EUR',
    `opening 50.00, ${IN_AND_OUT}, closing 650.00`,
  ],
  [
    'a broker with two days in one cell, and a total of its own',
    `"Date","Action","Description","Amount",
     "01/20/2025 as of 01/19/2025","Buy","X INC","-€400.00",
     "01/02/2025","Wire","WIRE","€1000.00",
     Transactions Total,"","",€600.00`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    IN_AND_OUT,
  ],
  [
    'a German bank that leaves its amount column empty',
    `Alter Kontostand;;;;50,00;EUR
     Buchungstag;Wert;Begünstigter / Auftraggeber;Verwendungszweck;IBAN;BIC;Betrag;Soll;Haben;Währung
     02.01.2025;02.01.2025;Kunde;R3;DE03;TESTDEFF;;;1.000,00;EUR
     20.01.2025;20.01.2025;Lieferant;R7;DE02;TESTDEFF;;-400,00;;EUR
     Kontostand;31.01.2025;;;650,00;EUR`,
    { asAccount: 'MAIN' },
    'MAIN EUR',
    `opening 50.00, ${IN_AND_OUT}, closing 650.00`,
  ],
  [
    "an ERP's line items, with sums that have no label",
    `G/L Account;Document Number;Document Date;Posting Date;Amount in doc. curr.;Document currency;Amount in local currency;Local Currency;Text
     113100;1001;01.01.2025;02.01.2025;1.000,00;EUR;1.100,00;USD;Receipt
     113100;1002;19.01.2025;20.01.2025;400,00-;EUR;520,00-;USD;Payment
     113100;;;;600,00;EUR;580,00;USD;
     ;;;;600,00;EUR;580,00;USD;`,
    {},
    '113100 EUR',
    '1000.00/1100.00, -400.00/-520.00',
  ],
  [
    'an account report, with headings, balances and totals where the dates are',
    `Account Transactions
     Date,Source,Description,Reference,Currency,Debit (Source),Credit (Source),Debit (USD),Credit (USD),Running Balance (USD),Account
     Operating,,,,,,,,,,
     Opening Balance,,,,,50.00,0.00,55.00,0.00,55.00,
     02 Jan 2025,Receive Money,Customer,R1,EUR,1000.00,0.00,1100.00,0.00,1155.00,Operating
     20 Jan 2025,Spend Money,Supplier,R2,EUR,0.00,400.00,0.00,520.00,635.00,Operating
     Total Operating,,,,,1000.00,400.00,1100.00,520.00,635.00,
     Closing Balance,,,,,650.00,0.00,635.00,0.00,635.00,
     Total,,,,,1000.00,400.00,1100.00,520.00,,`,
    {},
    'Operating EUR',
    'opening 50.00/55.00, 1000.00/1100.00, -400.00/-520.00, closing 650.00/635.00',
  ],
];

test.each(EXPORTS)('%s', async (_, file, settings, ledger, cash) => {
  expect(await ledgerFile(file, settings)).toMatchObject({ ledgers: [ledger], cash });
});

test.each(EXPORTS)(
  'the source that is offered reads it the same, and guesses no column: %s',
  async (_, file, settings) => {
    const { rows, explanation } = await ledgerFile(file, settings);
    const again = await ledgerFile(file, { sources: { pasted: explanation.sourceEntry } });
    expect(again.explanation.source).toBe('pasted');
    expect(again.rows).toEqual(rows);
    expect(again.notices).not.toMatch(/passed over|" as /);
  },
);
