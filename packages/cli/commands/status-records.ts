import { type LedgerRecords, type RecordCounts, sumOfCounts } from '../../books/queries/index.js';
import { groupBy } from '../../domain/movements/index.js';
import { figure, fixed, table, text } from '../../views/report/terminal.js';

/** With more ledgers than this, a file has one line. */
const MOST_LEDGERS = 5;

/** What became of each file's records. */
export function* recordsText(
  records: readonly LedgerRecords[],
  files: readonly { readonly fileId: string; readonly name: string }[],
  look: { readonly color: boolean },
): Iterable<string> {
  const byFile = groupBy(records, ({ fileId }) => fileId ?? '');
  const rows = [...byFile].flatMap(([fileId, ledgers]) => {
    const name = files.find((file) => file.fileId === fileId)?.name ?? 'lone messages';
    if (ledgers.length > MOST_LEDGERS && byFile.size > 1)
      return [[name, `${ledgers.length} ledgers`, ...cellsOf(sumOfCounts(ledgers))]];
    return ledgers.map((each) => [name, `${each.account} ${each.currency}`, ...cellsOf(each)]);
  });
  yield '\nRecords of foreign cash (--file shows one file, ledger by ledger)\n';
  const figures = ['Read', 'Counted', 'Repeats', 'Replaced', 'Voided', 'In question'].map(figure);
  yield* table([text('File'), fixed('Ledger'), ...figures, text('Left out')], rows, look);
}

function cellsOf({ read, counted, repeats, replaced, voided, inQuestion, leftOut }: RecordCounts): string[] {
  const causes = Object.entries(leftOut).map(([cause, count]) => `${count} ${cause}`);
  return [...[read, counted, repeats, replaced, voided, inQuestion].map(String), causes.join(', ')];
}
