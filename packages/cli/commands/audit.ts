import { type AuditRow, auditTrail } from '../../books/queries/index.js';
import { printable } from '../../views/report/index.js';
import { print, printJson } from '../output.js';
import type { Action } from '../program.js';

export const audit: Action<{ from?: string; to?: string; json?: boolean }> = async (
  session,
  { from, to, json },
) => {
  const pipeline = await session.find({ asItIs: true });
  const rows = pipeline ? await auditTrail(pipeline, { from, to }) : [];
  await (json ? printJson(rows) : print(lines(rows)));
  return undefined;
};

/** The JSON has the whole of a longer one. */
const LONGEST_DETAIL = 400;

function* lines(rows: readonly AuditRow[]): Iterable<string> {
  const widthOf = (column: 'by' | 'action') =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 4);
  const [who, what] = [widthOf('by'), widthOf('action')];
  const line = (at: string, by: string, action: string, detail: string) =>
    `${printable([at.padEnd(19), by.padEnd(who), action.padEnd(what), detail].join('  '))}\n`;
  yield line('When (UTC)', 'Who', 'What', 'Detail');
  for (const { at, by, action, detail, reason } of rows) {
    const shown = detail.length > LONGEST_DETAIL ? `${detail.slice(0, LONGEST_DETAIL)}...` : detail;
    yield line(at.slice(0, 19).replace('T', ' '), by ?? '-', action, shown);
    if (reason !== null) yield line('', '', '', `Reason: ${reason}`);
  }
}
