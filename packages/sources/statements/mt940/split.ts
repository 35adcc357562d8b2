import type { Findings } from '../findings.js';
import type { Passage, StatementText } from '../statement.js';
import { linesOf } from '../values.js';
import { balanceOf } from './fields.js';

const TAG = /^ *:(\d\d[A-Z]?|NS):/;
const NAMES_STATEMENT = /^(20|21|25P?|28C?)$/;
const OPENING = /^60[FM]?$/;
const CLOSING = /^62[FM]?$/;

interface Message {
  readonly line: number;
  /** `heading` is before the opening balance, and `closed` after the closing one. */
  part: 'heading' | 'entries' | 'closed';
  readonly head: string[];
  readonly entries: { line: number; raw: string }[];
}

/**
 * Cuts a file into messages by their balances, since every other frame is optional: SWIFT's blocks, a bank's own
 * lines and the last dash. Between the balances, a line that is no entry or balance continues the text before it.
 */
export function* splitMt940(text: string, findings: Findings): Generator<StatementText> {
  let message: Message | undefined;
  for (const { line, raw: content } of fieldLinesOf(text)) {
    const raw = message?.part === 'entries' ? content : content.replace(/^.*\{4:/, '');
    const tag = TAG.exec(raw)?.[1] ?? '';
    if (OPENING.test(tag) || CLOSING.test(tag)) balanceOf({ line, raw }, findings);

    if (message?.part === 'entries') {
      if (OPENING.test(tag)) throw unclosed(message, findings);
      if (CLOSING.test(tag)) message.part = 'closed';
      const entry = message.entries.at(-1);
      if (tag === '61') message.entries.push({ line, raw });
      else if (entry && message.part === 'entries') entry.raw += `\n${raw}`;
      else message.head.push(raw);
      continue;
    }
    if (tag === '61' || CLOSING.test(tag)) throw unopened(line, message, findings);
    const starts = NAMES_STATEMENT.test(tag) || OPENING.test(tag);
    if (starts && message?.part !== 'heading') {
      if (message) yield textOf(message);
      // Some banks go on to the next page without naming the account again.
      const account = OPENING.test(tag) ? (message?.head.filter((each) => /^ *:25P?:/.test(each)) ?? []) : [];
      message = { line, part: 'heading', head: account, entries: [] };
    }
    if (message && tag) message.head.push(raw);
    if (message && OPENING.test(tag)) message.part = 'entries';
  }
  if (message?.part === 'heading') throw unopened(message.line, message, findings);
  if (message?.part === 'entries') throw unclosed(message, findings);
  if (message) yield textOf(message);
}

/** Old German files have `@@` for a line end, and some banks break a line even within a tag. */
function* fieldLinesOf(text: string): Generator<Passage> {
  let start: Passage | undefined;
  for (const next of linesOf(text.includes('@@:') ? text.replaceAll('@@', '\n') : text)) {
    const isBroken = start && TAG.test(start.raw + next.raw);
    if (start) yield isBroken ? { line: start.line, raw: start.raw + next.raw } : start;
    start = !isBroken && /^:\d{0,2}[A-Z]?$/.test(next.raw) ? next : undefined;
    if (!isBroken && !start) yield next;
  }
}

function textOf({ line, head, entries }: Message): StatementText {
  return { head: { line, raw: head.join('\n') }, entries };
}

function unclosed({ line }: Message, findings: Findings) {
  return findings.error(
    line,
    'the statement that starts here has no closing balance (:62F:), so it may be cut short',
  );
}

function unopened(line: number, message: Message | undefined, findings: Findings) {
  const isInterim = message?.part === 'heading' && message.head.some((raw) => /^ *:(34F|13D?):/.test(raw));
  return findings.error(
    line,
    isInterim
      ? 'this is an MT942 interim report, which has no balances to prove it; ask the bank for the MT940 statement'
      : 'expected an opening balance (:60F:) for this statement, found none',
  );
}
