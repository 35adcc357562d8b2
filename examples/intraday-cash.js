// Prints each intraday GACT message as it is published, until Ctrl-C.
//
//   node examples/intraday-cash.js [DATA-FOLDER]
import { subscribe } from 'lotstream/events';

const stop = new AbortController();
process.once('SIGINT', () => stop.abort());

// For Kafka, give { brokers, registry } in place of { data }.
for await (const { value } of subscribe('pershing.gact', { data: process.argv[2], signal: stop.signal })) {
  if (value.recordType !== 'message') continue; // The nightly file's records share the topic.
  const { accountNumber, settlementDate, referenceNumber, settlementCurrency, netAmount, cancelCode } =
    value.fields;
  const what = cancelCode === '1' ? 'cancel' : netAmount?.startsWith('-') ? 'credit' : 'debit';
  const size = netAmount?.replace('-', '');
  console.log(
    accountNumber,
    settlementDate,
    referenceNumber ?? '-',
    what,
    settlementCurrency ?? 'USD',
    size ?? '-',
  );
}
