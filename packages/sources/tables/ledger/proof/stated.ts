import type { BalanceKind } from '../../../../domain/movements/index.js';
import { type BalanceRow, type Reading, ledgerKey } from '../reading.js';
import type { BalanceCaption } from './captions.js';
import { type LedgerSteps, NO_EFFECT, type Step } from './steps.js';
import type { PlacedCaption, Section, Survey } from './survey.js';
import { noSums } from './totals.js';

/** The balance rows of a file, each with its ledger. */
export interface StatedBalances {
  /** For the engine to check: a ledger's first opening and last closing balance, by line. */
  readonly rows: Record<number, BalanceRow>;
  /** Dated opening rows of which a ledger has several. They are its opening lots, and so movements. */
  readonly lots: number[];
  /** Lines with a balance whose ledger cannot be told. */
  readonly unplaced: number[];
}

/** Finds the ledger of each balance row, and puts the row among that ledger's steps. */
export function placeBalances(
  survey: Survey,
  above: readonly BalanceCaption[],
  reading: Reading,
  base: string | undefined,
): StatedBalances {
  const result: StatedBalances = { rows: {}, lots: [], unplaced: [] };
  const byLedger = new Map<LedgerSteps, BalanceCaption[]>();
  const [first] = survey.balances;
  const isUpsideDown = first?.label === 'closing' && first.before.size === 0;
  for (const caption of survey.balances) {
    const ledger = ledgerOf(caption, survey, isUpsideDown, base);
    if (!ledger && caption.figure.written !== 0n) result.unplaced.push(caption.line);
    if (ledger)
      byLedger
        .set(ledger, byLedger.get(ledger) ?? [])
        .get(ledger)
        ?.push(caption);
  }
  const [only, second] = survey.ledgers.values();
  const labels = above
    .map(({ label }) => label)
    .sort()
    .join();
  // A closing balance alone may be that of the day of the download.
  if (only && !second && (labels === 'opening' || labels === 'closing,opening')) {
    const below = byLedger.get(only) ?? [];
    byLedger.set(only, [
      ...above.filter(({ label }) => !below.some((other) => other.label === label)),
      ...below,
    ]);
  }
  for (const [ledger, captions] of byLedger) place(ledger, captions, reading, result);
  return result;
}

function ledgerOf(
  caption: PlacedCaption,
  survey: Survey,
  isUpsideDown: boolean,
  base: string | undefined,
): LedgerSteps | undefined {
  const { account, currency, label, before, after, date } = caption;
  const { ledgers } = survey;
  if (account !== undefined && currency !== undefined) {
    const key = ledgerKey(account, currency);
    if (!ledgers.has(key) && date !== undefined && label !== undefined)
      ledgers.set(key, {
        account,
        currency,
        steps: [],
        sums: noSums(),
        firstDate: date,
        lastDate: date,
        rises: 0,
        falls: 0,
        previous: '',
      });
    return ledgers.get(key);
  }
  const isBefore =
    label === 'opening' || label === 'closing' ? (label === 'closing') !== isUpsideDown : before.size > 0;
  const isOneStatement =
    ledgers.size === 1 &&
    survey.balances.length <= 2 &&
    survey.balances[0]?.label !== survey.balances[1]?.label;
  const section: Section =
    isOneStatement || account !== undefined ? new Set(ledgers.values()) : isBefore ? before : after;
  const fitting = [...section].filter(
    (ledger) =>
      (account ?? ledger.account) === ledger.account && (currency ?? ledger.currency) === ledger.currency,
  );
  // A foreign account's revaluations are rows in the base currency.
  const foreign = fitting.filter((ledger) => fitting.length === 1 || ledger.currency !== base);
  return foreign.length === 1 ? foreign[0] : undefined;
}

function place(
  ledger: LedgerSteps,
  all: readonly BalanceCaption[],
  reading: Reading,
  result: StatedBalances,
): void {
  const movements = ledger.steps;
  const isLot = ({ label, date, cell }: BalanceCaption) =>
    label === 'opening' && date !== undefined && cell === null;
  const openings = all.filter(isLot);
  const [start = 0, end = 0] = [openings[0]?.line, openings.at(-1)?.line];
  const isParted =
    movements.some(({ line }) => line > start && line < end) ||
    all.some((caption) => !isLot(caption) && caption.line > start && caption.line < end);
  const lots =
    openings.length > 1 &&
    (!isParted || openings.every(({ date }) => date === openings[0]?.date && (date ?? '') < ledger.firstDate))
      ? openings
      : [];
  const captions = lots.length > 0 ? all.filter((caption) => !isLot(caption)) : all;
  const steps: Step[] = lots.map(({ line, date = ledger.firstDate, figure }) => ({
    line,
    date,
    effects: figure,
    fee: 0n,
    balance: null,
    isDoubtful: false,
    kind: '',
  }));
  for (const { line } of lots) result.lots.push(line);

  const isNewestFirst = ledger.falls > ledger.rises;
  const firstLine = movements[0]?.line ?? Infinity;
  const kindOf = ({ label, line }: BalanceCaption): BalanceKind =>
    label === 'opening' || label === 'closing'
      ? label
      : line < firstLine !== isNewestFirst
        ? 'opening'
        : 'closing';
  const inTime = isNewestFirst ? captions.toReversed() : captions;
  const ofKind = {
    opening: inTime.filter((each) => kindOf(each) === 'opening'),
    closing: inTime.filter((each) => kindOf(each) === 'closing'),
  };
  let next = 0;
  for (const caption of captions) {
    const { line, figure, cell, label } = caption;
    const kind = kindOf(caption);
    const edge = kind === 'opening' ? ledger.firstDate : ledger.lastDate;
    const isAtEdge =
      caption.date === undefined || (kind === 'opening' ? caption.date <= edge : caption.date >= edge);
    const isPinned = ofKind[kind].length === 1 && isAtEdge && label !== undefined;
    while ((movements[next]?.line ?? Infinity) < line) next++;
    const date = caption.date ?? (isPinned ? edge : ((movements[next] ?? movements.at(-1))?.date ?? edge));
    const stated = {
      place: isPinned ? (kind === 'opening' ? 'start' : 'end') : 'listed',
      isAmongAmounts: cell === null,
      isInBalanceColumn: cell === reading.columns.balance,
    } as const;
    steps.push({
      line,
      date,
      effects: NO_EFFECT,
      fee: 0n,
      balance: figure,
      isDoubtful: false,
      kind: '',
      stated,
    });

    // A balance carried from page to page may fall in the middle of a day, where the engine could not check it.
    const isOutermost = caption === (kind === 'opening' ? ofKind.opening[0] : ofKind.closing.at(-1));
    const isOutside = (kind === 'opening') === isNewestFirst ? next === movements.length : next === 0;
    const isAlone = ofKind[kind].length === 1 && caption.date !== undefined;
    if (label === undefined || !isOutermost || !(isPinned || isOutside || isAlone)) continue;
    result.rows[line] ??= {
      kind,
      account: ledger.account === reading.account ? null : ledger.account,
      currency: ledger.currency === reading.currency ? null : ledger.currency,
      date: caption.date === undefined ? edge : null,
      cell,
    };
  }
  ledger.steps = [...movements, ...steps].sort((a, b) => a.line - b.line);
}
