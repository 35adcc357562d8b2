import type { BalanceKind } from '../../../domain/movements/index.js';

/** Over text in lower case, without accents. */
const OPENING = String.raw`(?:opening|beginning|starting|start|initial|previous|prior)(?: ledger| book| cash)? bal(?:ance)?
  |(?:bal(?:ance)? )?(?:brought forward|brought fwd|b/fwd|b/f|b/d)|balance forward|balance at (?:start|beginning)(?: of period)?
  |anfangssaldo|anfangsbestand|eroffnungssaldo|startsaldo|saldovortrag|vortrag|alter (?:kontostand|saldo)|eb-wert
  |beginsaldo|vorig saldo|solde (?:initial|precedent|d'ouverture|de debut|anterieur)|ancien solde|(?:report )?a[- ]nouveau
  |saldo (?:inicial|anterior|iniziale|precedente|poczatkowe|otwarcia)|bilans otwarcia|ing(?:a|ae)ende (?:saldo|balans)
  |alkusaldo|pocatecni zustatek|входящии остаток|期初余额|前月繰越|前期繰越`;
const CLOSING = String.raw`(?:closing|ending|end|final|new)(?: ledger| book| cash)? bal(?:ance)?
  |(?:bal(?:ance)? )?(?:carried forward|carried fwd|c/fwd|c/f)|balance at end(?: of period)?|end of day balance
  |endsaldo|schlusssaldo|endbestand|schlussbestand|abschlusssaldo|tagessaldo|neuer (?:kontostand|saldo)|eindsaldo|nieuw saldo
  |solde (?:final|de cloture|de fin)|nouveau solde|saldo (?:final|finale|koncowe|zamkniecia|do dia)
  |utgaende (?:saldo|balans)|loppusaldo|konecny zustatek|исходящии остаток|期末余额|次月繰越|次期繰越`;
const EITHER = 'balance|saldo|kontostand|solde';

/** A day, period, account or currency may follow, but no other word: `Opening balance adjustment` is a movement. */
const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`;
const REST = String.raw`(?:[ :,(-]+(?:as|of|at|on|per|for|vom|zum|am|au|al|em|na|${MONTH}|\S*\d\S*))*(?:[ :,(-]+[a-z]{3})?[ :.)*]*`;

const pattern = (words: string) => new RegExp(`^[*# ]*(?:${words.replace(/\n */g, '')})${REST}$`, 'u');
const LABELS = [
  ['opening', pattern(OPENING)],
  ['closing', pattern(CLOSING)],
  ['either', pattern(EITHER)],
] as const;

/** Every label has one of these. Most descriptions have none, and cost no more than this test. */
const HINT = /bal|sald|sold|f(?:orwar|w)d|[bc]\/[fd]|stand|vortrag|-wert|nouveau|bilans|statek|[^\0-\u036f]/i;

export type BalanceLabel = BalanceKind | 'either';

/** What a cell such as `Opening balance` or `Kontostand vom 31.01.2025` calls its row. */
export function balanceLabelOf(cell: string): BalanceLabel | undefined {
  if (cell.length > 60 || !HINT.test(cell)) return undefined;
  const text = cell.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().trim().replace(/\s+/g, ' ');
  // More words than any label has, and enough to make the patterns slow.
  if (text.split(/[ :,(-]/).length > 12) return undefined;
  return LABELS.find(([, label]) => label.test(text))?.[0];
}
