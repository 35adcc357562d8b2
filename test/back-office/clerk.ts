/** Somebody who knows the true history, and answers questions from it. */
import { isDeepStrictEqual } from 'node:util';
import { idOf } from './books.js';
import { movesForeignCash } from './history.js';

const factsOf = (version) => JSON.stringify({ ...version, how: null, day: null });
const cashOf = ({ currency, cashDay, amount, base }) => [currency, cashDay, amount, base].join();

export function clerkFor({ deliveries, liveDay, truth, feedsChoice }, books) {
  const files = new Map(deliveries.map((delivery) => [idOf(delivery), delivery.records]));
  const recordOf = ({ source }) => files.get(source.fileId)[source.line];
  const isInOpening = (version) =>
    version.day < liveDay && version.cashDay < liveDay && movesForeignCash(version);

  /** Its S record may have been taken for that of a fill that the books know. */
  const hasUnseenEqual = (version) =>
    [...files.values()]
      .flatMap(Object.values)
      .some(
        (other) =>
          other.isSettlement && other.version.day < liveDay && factsOf(other.version) === factsOf(version),
      );

  function isCountedTooOften({ date, amount, baseAmount }, version) {
    const { state } = books
      .ledgers()
      .find(({ account, currency }) => account === version.account && currency === version.currency);
    const counted = [...state.rows.forwards()].filter(
      ({ item, value }) => item.date === date && item.amount === amount && value?.baseAmount === baseAmount,
    );
    const { account, currency, base } = version;
    return (
      counted.length >
      truth.filter((each) =>
        isDeepStrictEqual(each, { account, currency, date, amount: version.amount, base }),
      ).length
    );
  }

  return ({ code, choices, candidates = [], detail = '' }) => {
    const [asked, ...offered] = candidates.map((candidate) => ({
      ...recordOf(candidate),
      choice: candidate.choice,
    }));
    // The question says which choices change no cash. That is right only for a cancel that has a rebill.
    const standing = offered.filter(({ choice }) => !detail.includes(`${choice} changes no cash`));
    const isFinal = asked?.isCancel && asked.version === asked.transaction.versions.at(-1);
    const replaced = offered.filter(
      (other) => !standing.includes(other) && factsOf(other.version) === factsOf(asked.version),
    );
    const fitting = isFinal ? standing : replaced;
    const others = fitting.length > 0 ? fitting : offered;
    const isLater = (other, version) =>
      other.transaction === asked.transaction && other.version.day > version.day;
    const settledApart = (other) => asked.isSettlement && other.isSettlement;
    // Equal fills cannot be told apart, and need not be, until each has its own S record.
    const like = (version) =>
      others.findLast((other) => other.version === version) ??
      others.findLast(
        (other) =>
          !isLater(other, version) && !settledApart(other) && factsOf(other.version) === factsOf(version),
      );
    const { versions } = asked?.transaction ?? {};
    switch (code) {
      case 'two-feeds':
        return feedsChoice ?? choices.at(-1);
      case 'possible-duplicate': {
        const isKnown = asked.isSettlement
          ? asked.version.day >= liveDay && !hasUnseenEqual(asked.version)
          : others[0]?.version === asked.version && asked.version !== versions[0];
        return asked.isResent || isKnown ? 'repeat' : 'new';
      }
      case 'missing-from-export':
        return isCountedTooOften(candidates[0], asked.version) ? 'void' : 'keep';
      case 'repeat-or-new':
      case 'unmatched-correction':
      case 'sign-turned':
        if (asked.isResent) return 'ignore';
        if (asked.version.how === 'settlement' && versions[0].day < liveDay) return 'new';
        return (
          (['correction', 'settlement'].includes(asked.version.how) &&
            like(versions[versions.indexOf(asked.version) - 1])?.choice) ||
          'new'
        );
      case 'unmatched-cancel':
      case 'cancel-without-original':
      case 'cancel-before-go-live': {
        // A fill from before go-live may be one that the books never saw.
        const same =
          asked.version.day < liveDay
            ? others.find(({ version }) => version === asked.version)
            : (like(asked.version) ??
              others.find(
                (other) => other.transaction === asked.transaction && other.version.day < asked.version.day,
              ));
        const original = !isInOpening(asked.version) && same;
        const wasBooked = versions.some(
          (version) => isInOpening(version) && cashOf(version) === cashOf(asked.version),
        );
        if (asked.isResent || (!original && !wasBooked)) return 'ignore';
        return original?.choice ?? (asked.version.amount > 0 ? 'cash-out' : 'cash-in');
      }
      default:
        throw new Error(`Nothing in the history should raise ${code}.`);
    }
  };
}
