/** What makes one record the original of another. */
import { epochDay } from '../../calendar/index.js';
import { abs } from '../../money/index.js';
import { isSameCash, preferring } from '../item.js';
import type { Report, Version } from './record.js';

/** How far back a correction looks for an original of another date. */
const CORRECTION_DAYS = 90;

export const hasSameCurrency = ({ record: a }: Report, { record: b }: Report): boolean =>
  a.movement.currency === b.movement.currency;

export const hasSameCash = (a: Report, b: Report): boolean =>
  hasSameCurrency(a, b) && isSameCash(a.record.movement, b.record.movement);

/** Whether taking one or the other gives the same books. */
export const areEquivalent = (versions: readonly Version[]): boolean =>
  versions.every(
    ({ report, replacedOn }) =>
      versions[0] && hasSameCash(report, versions[0].report) && !replacedOn === !versions[0].replacedOn,
  );

/** The same, where later records could not tell them apart either. */
export function areInterchangeable(versions: readonly Version[]): boolean {
  const marks = versions.map(({ report }) => {
    const { isTrade, tradeDate, entryDate, cusip, buySell, sourceCode } = report.record.facts;
    return (isTrade ? [tradeDate, cusip, buySell] : [entryDate, cusip, sourceCode]).join();
  });
  return areEquivalent(versions) && new Set(marks).size <= 1;
}

export const isOfOneFeed = (a: Report, b: Report): boolean =>
  a.record.movement.feed === b.record.movement.feed;

export const isIntraday = ({ record }: Report): boolean => record.movement.feed === 'gact';

/** Two rows of one file are never the same report. Messages saved to a file are still messages. */
export const isInOneFile = (a: Report, b: Report): boolean =>
  !isIntraday(a) && a.record.order === b.record.order;

/** Of one trade, as far as its reference, CUSIP, Buy/Sell and trade date can say. */
export function isSameTrade({ record: a }: Report, { record: b }: Report): boolean {
  const [one, other] = [a.facts, b.facts];
  return (
    one.isTrade &&
    other.isTrade &&
    one.tradeDate === other.tradeDate &&
    one.cusip === other.cusip &&
    one.buySell === other.buySell
  );
}

/** A cancel may carry either sign. FT90's foreign amount may have been computed, so there either amount serves. */
export function hasSameSize(
  { record: { movement: a } }: Report,
  { record: { movement: b } }: Report,
): boolean {
  return (
    a.currency === b.currency && (abs(a.amount) === abs(b.amount) || (a.feed === 'ft90' && hasSameBase(a, b)))
  );
}

const hasSameBase = (a: { baseAmount: bigint | null }, b: { baseAmount: bigint | null }) =>
  a.baseAmount !== null && b.baseAmount !== null && abs(a.baseAmount) === abs(b.baseAmount);

const agrees = (stated: string | null, original: string | null) => stated === null || stated === original;

function agreesInKind({ record: { facts: cancel } }: Report, { record: { facts } }: Report): boolean {
  return (
    agrees(cancel.cusip, facts.cusip) &&
    (cancel.isTrade === facts.isTrade || (cancel.group !== '' && cancel.cusip !== null))
  );
}

/** A trade is dated by its trade date, and a GACT entry by its entry date. FT90's entry date is the cancel's own. */
function agreesInDate({ record: cancel }: Report, { record: { facts, movement } }: Report): boolean {
  const { tradeDate, entryDate, isTrade } = cancel.facts;
  if (tradeDate !== null && facts.tradeDate !== null && tradeDate !== facts.tradeDate) return false;
  const isEntry = !isTrade && !facts.isTrade && movement.feed !== 'ft90' && cancel.movement.feed !== 'ft90';
  return !isEntry || agrees(entryDate, facts.entryDate);
}

/** A trade's cancel need not state an amount, if it has a reference. */
export const statesNoSize = ({ record: { facts, movement } }: Report) =>
  movement.amount === 0n && facts.isTrade && facts.group !== '';

const agreesInSize = (cancel: Report, original: Report) =>
  statesNoSize(cancel) || hasSameSize(cancel, original);

/** Whether the cancel agrees with a record in all that it states. */
export const couldCancel = (cancel: Report, original: Report): boolean =>
  agreesInSize(cancel, original) &&
  agreesApartFromAmount(cancel, original) &&
  !mayBeItsRebill(cancel, original);

/** True of a cancel's original, and of its rebill. */
export const agreesApartFromAmount = (cancel: Report, other: Report): boolean =>
  agreesInKind(cancel, other) &&
  agrees(cancel.record.facts.sourceCode, other.record.facts.sourceCode) &&
  agreesInDate(cancel, other);

/** Whether the cancel has another date or base amount than the record. That alone does not rule the record out. */
export function statesOtherCash(
  { record: { movement: stated } }: Report,
  { record: { movement } }: Report,
): boolean {
  return stated.date !== movement.date || (stated.baseAmount !== null && !hasSameBase(stated, movement));
}

/** Booked as of an earlier date on the cancel's own day, and with other cash than the cancel states. */
function mayBeItsRebill(cancel: Report, other: Report): boolean {
  const { facts, movement } = other.record;
  const isAsOf = (facts.tradeDate ?? movement.date) < other.day;
  return other.day === cancel.day && isAsOf && statesOtherCash(cancel, other);
}

/** Among versions that a cancel could void, those that the rest of its fields point to. */
export function likeliestCancelled(cancel: Report, versions: readonly Version[]): readonly Version[] {
  const { facts, movement } = cancel.record;
  // Its feed is too little to choose between records of different sizes.
  const isOfItsFeed = ({ of }: Version) => statesNoSize(cancel) || isOfOneFeed(of.first, cancel);
  const tests: ((version: Version) => boolean)[] = [
    (version) => isOfItsFeed(version) && !statesOtherCash(cancel, version.report),
    ({ report }) => report.record.facts.isTrade === facts.isTrade,
    // A version that was replaced today may have been replaced by the rebill that goes with this cancel.
    ({ replacedOn }) => replacedOn === null || replacedOn === cancel.day,
    ({ report }) => report.record.facts.accountType === facts.accountType,
    ({ report }) => report.record.facts.buySell === facts.buySell,
    ({ report }) => hasSameBase(report.record.movement, movement),
    ({ report }) => report.record.movement.date === movement.date,
    isOfItsFeed,
  ];
  const likely = tests.reduce((left, test) => preferring(left, test), versions);
  // FT90 has no correction code, and lists a rebill ahead of its cancel as often as after it.
  return movement.feed === 'ft90' ? preferring(likely, ({ report }) => report.day < cancel.day) : likely;
}

/** For where all would give the same books today. A later cancel must still find the one that is left. */
export function firstToVoid(
  { record: { facts, movement } }: Report,
  equals: readonly Version[],
): Version | undefined {
  const closest = preferring(equals, ({ report: { record } }) => record.facts.cusip === facts.cusip);
  // The oldest trade goes, so that its rebill stays, and the latest entry.
  return facts.isTrade || movement.feed === 'ft90' ? closest[0] : closest.at(-1);
}

/** Whether a cancel that agrees with no record is so near this one that it would be careless not to ask. */
export function nearlyCancels(cancel: Report, original: Report): boolean {
  const { facts, movement } = cancel.record;
  if (facts.group === '') return false;
  const isSameSource =
    agrees(facts.sourceCode, original.record.facts.sourceCode) || movement.feed === 'ft90' || facts.isTrade;
  return (
    isSameTrade(cancel, original) ||
    (agreesInSize(cancel, original) && agreesInKind(cancel, original) && isSameSource)
  );
}

export const isRecent = (amendment: Report, { report }: Version): boolean =>
  epochDay(amendment.day) - epochDay(report.day) <= CORRECTION_DAYS;

function isOfItsKind({ record: { facts } }: Report, { record: { facts: other } }: Report): boolean {
  if (other.isTrade !== facts.isTrade || other.cusip !== facts.cusip) return false;
  return facts.isTrade ? other.buySell === facts.buySell : other.sourceCode === facts.sourceCode;
}

const dateOf = ({ record: { facts } }: Report) => (facts.isTrade ? facts.tradeDate : facts.entryDate);

/** Whether a correction differs from the record in nothing that identifies it. */
export const isOfItsKindAndDate = (correction: Report, other: Report): boolean =>
  isOfItsKind(correction, other) && dateOf(correction) === dateOf(other);

/** The current versions that a correction points to: those of its own date, else those of another. */
export function likeliestCorrected(correction: Report, versions: readonly Version[]): readonly Version[] {
  const { facts, movement } = correction.record;
  const ofItsKind = versions.filter(({ report }) => isOfItsKind(correction, report));
  const ofItsDate = ofItsKind.filter(({ report }) => dateOf(report) === dateOf(correction));
  const ofAnyDate = ofItsKind.filter(
    (version) =>
      isRecent(correction, version) && (facts.group !== '' || hasSameSize(correction, version.report)),
  );
  // One with the very same amounts may be what it moves to this date, security or source code.
  const isMoved = ({ report }: Version) =>
    hasSameSize(correction, report) &&
    (hasSameBase(movement, report.record.movement) ||
      (movement.baseAmount ?? report.record.movement.baseAmount) === null);
  const moved = versions.filter((version) => isRecent(correction, version) && isMoved(version));
  const tests: ((version: Version) => boolean)[] = [
    ({ of }) => of.first.record.movement.feed === movement.feed,
    ({ report }) => report.record.facts.accountType === facts.accountType,
  ];
  const likeliest = (among: readonly Version[]) =>
    tests.reduce((left, test) => preferring(left, test), among);
  // Without a reference, the size says as much as the feed does.
  const ofItsSize = ofItsDate.filter(({ report }) => facts.group === '' && hasSameSize(correction, report));
  if (ofItsDate.length > 0)
    return [...new Set([...likeliest([...moved, ...ofItsDate]), ...likeliest(ofItsSize)])];
  return ofAnyDate.length > 0 ? [...new Set([...likeliest(ofAnyDate), ...moved])] : [];
}
