import { type Draft, type LedgerName, ledgerKey, reversingEntry } from '../../domain/journal/index.js';
import type { Output, RunOutcome } from '../../streams/events/index.js';
import type { JournalReader } from './journal-reader.js';
import type { RunContext } from './run-context.js';
import type { PostingState } from './state.js';

/** What a run has to say besides its entries. */
export type Verdict = Pick<RunOutcome, 'refusal' | 'blockedLedgers' | 'findings' | 'cashCheck'>;

/** Hands entries on to the log. */
export type Emit = (drafts: readonly Draft[], run: RunContext) => Promise<void>;

/** Keeps a run's outcome small. */
const FINDINGS_PER_CODE = 200;

const NOTHING_TO_SAY: Verdict = { refusal: null, blockedLedgers: 0, findings: [], cashCheck: null };

/** Works out one partition's entries for a run, and for a final run notes that they are posted. */
export async function makeEntries(
  state: PostingState,
  journal: JournalReader,
  mark: Output<'run'>,
  emit: Emit,
): Promise<Verdict> {
  const { mode, reverses, proofId } = mark.request;
  const run = state.contextOf(mark);
  if (!run)
    return {
      ...NOTHING_TO_SAY,
      refusal: mark.refusal ?? `Another final run has come since proof ${proofId}.`,
    };
  if (reverses === null) return postDue(state, run, mode === 'final', emit);

  const reversed = state.finalRun(reverses);
  if (!reversed) return { ...NOTHING_TO_SAY, refusal: `Run ${reverses} posted nothing.` };
  const last = state.adjustersOf(reversed).sort().at(-1);
  if (last !== undefined) {
    const refusal = `Run ${last} has since adjusted what run ${reverses} posted. Reverse that one first.`;
    return { ...NOTHING_TO_SAY, refusal };
  }
  for await (const entries of journal.entriesOf(reverses, reversed.entries))
    await emit(
      entries.map((entry) => reversingEntry(entry, run.dating)),
      run,
    );
  if (mode === 'final') state.reverse(reversed, run.postedAt);
  return NOTHING_TO_SAY;
}

async function postDue(state: PostingState, run: RunContext, isFinal: boolean, emit: Emit): Promise<Verdict> {
  const findings = [...state.outOfBalance(run)];
  const keptOut = new Set([...state.marks.blocked(run.basis.runId), ...findings.map(ledgerKey)]);
  const settled: LedgerName[] = [];
  let [entries, cashCheck]: [number, Verdict['cashCheck']] = [0, null];

  for (const ledger of state.kinds[run.basis.kind].entries(run, (each) => keptOut.has(ledgerKey(each)))) {
    findings.push(...ledger.findings);
    if (ledger.cashCheck) cashCheck = sumOfChecks([cashCheck, ledger.cashCheck]);
    await emit(ledger.drafts, run);
    if (!isFinal || ledger.drafts.length === 0) continue;
    ledger.settle();
    settled.push({ account: ledger.account, currency: ledger.currency });
    entries += ledger.drafts.length;
  }
  if (isFinal) state.noteFinal(run, entries, settled);

  const codes = [...new Set(findings.map(({ code }) => code))];
  const listed = codes.flatMap((code) =>
    findings.filter((each) => each.code === code).slice(0, FINDINGS_PER_CODE),
  );
  return { refusal: null, blockedLedgers: keptOut.size, findings: listed, cashCheck };
}

export function sumOfChecks(checks: readonly Verdict['cashCheck'][]): Verdict['cashCheck'] {
  return checks.reduce(
    (x, y) => (x && y ? { cash: x.cash + y.cash, value: x.value + y.value } : (x ?? y)),
    null,
  );
}
