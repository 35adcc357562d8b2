import type { Findings } from '../findings.js';
import type { StatementText } from '../statement.js';
import { quoted } from '../values.js';
import { groupOf } from './group.js';
import { type Bai2Record, Fields, recordsOf } from './record.js';

/** Which records may follow each. Files joined end to end begin again. */
const FOLLOWERS: Readonly<Record<string, readonly string[]>> = {
  '01': ['02', '99'],
  '02': ['03', '98'],
  '03': ['16', '49'],
  '16': ['16', '49'],
  '49': ['03', '98'],
  '98': ['02', '99'],
  '99': ['01'],
};

/** Cuts a file into accounts. An account's head is its group's header, its own header and its trailer. */
export function* splitBai2(text: string, findings: Findings): Generator<StatementText> {
  let last: Bai2Record = { code: '99', line: 1, raw: '' };
  let [group, account] = [last, last];
  let isTest = false;
  let entries: Bai2Record[] = [];
  const trailers: Record<'accounts' | 'groups', Bai2Record[]> = { accounts: [], groups: [] };
  for (const record of recordsOf(text)) {
    const { code, line, raw } = record;
    if (code === '' && last.code === '99' && raw.startsWith('$$')) continue; // A line for the transfer.
    const expected = FOLLOWERS[last.code] ?? [];
    if (!expected.includes(code))
      throw findings.error(
        line,
        `expected a record ${expected.join(' or ')}, found ${quoted(raw.slice(0, 3))}`,
      );
    last = record;
    if (code === '02') {
      group = record;
      isTest = groupOf(record, findings).status === 'test';
      if (isTest) findings.notice('test', line, 'this group is marked as a test, and is left out');
    }
    if (code === '03') [account, entries] = [record, []];
    if (code === '16') entries.push(record);
    if (code === '49') {
      trailers.accounts.push(record);
      const head = { line: account.line, raw: [group.raw, account.raw, raw].join('\n') };
      if (!isTest) yield { head, entries: entries.map(({ line, raw }) => ({ line, raw })) };
    }
    if (code === '98') {
      checkTrailer(record, trailers.accounts.splice(0), 'accounts', findings);
      trailers.groups.push(record);
    }
    if (code === '99') checkTrailer(record, trailers.groups.splice(0), 'groups', findings);
  }
  if (last.code !== '99')
    throw findings.error(last.line, 'the file ends without its trailer (99), so it is cut short');
}

/** Banks differ in what they add up and count, so one wrong figure is a notice. With both, something is missing. */
function checkTrailer(
  trailer: Bai2Record,
  parts: readonly Bai2Record[],
  name: string,
  findings: Findings,
): void {
  const whole = (text = '') => (/^[-+]?[\d.]*\d$/.test(text) ? BigInt(text.replace(/[+.]/g, '')) : undefined);
  const [total, count] = new Fields(trailer.raw).take(2).map(whole);
  const sum = parts.reduce((sum, { raw }) => sum + (whole(new Fields(raw).next()) ?? 0n), 0n);
  const wrong = [
    ...((count ?? BigInt(parts.length)) === BigInt(parts.length)
      ? []
      : [`counts ${count ?? ''} ${name} where there are ${parts.length}`]),
    ...((total ?? sum) === sum
      ? []
      : [`has the control total ${total ?? ''} where its ${name} add up to ${sum}`]),
  ];
  const finding = `the trailer ${wrong.join(', and ')}`;
  if (wrong.length === 2) findings.fault(trailer.line, finding);
  if (wrong.length === 1) findings.notice('trailer', trailer.line, finding);
}
