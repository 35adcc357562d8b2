/**
 * The valuation rules written out plainly, in whole minor units. It shares no code with the engine, keeps
 * everything in arrays and always starts from the first movement.
 */

const size = (n) => (n < 0n ? -n : n);
const sign = (n) => (n < 0n ? -1n : 1n);
export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0n);

function share(whole, part, of) {
  const [quotient, remainder] = [(size(whole) * part) / of, (size(whole) * part) % of];
  return sign(whole) * (2n * remainder >= of ? quotient + 1n : quotient);
}

/** `movements` are `{date, document, amount, base}`, in order. */
export function model(movements, { method = 'fifo', startDate = null } = {}) {
  const folded = movements.filter(({ date }) => startDate && date <= startDate);
  const opening = {
    date: startDate,
    document: 'OPENING',
    amount: sum(folded.map((m) => m.amount)),
    base: sum(folded.map((m) => m.base)),
  };
  let lots = opening.amount === 0n ? [] : [opening];
  const differences = [];

  for (const movement of movements.slice(folded.length)) {
    const left = { ...movement };
    const used = [];
    let difference = 0n;
    while (left.amount !== 0n && lots.length > 0 && sign(lots[0].amount) !== sign(left.amount)) {
      const lot = method === 'lifo' ? lots.at(-1) : lots[0];
      const taken = size(lot.amount) < size(left.amount) ? size(lot.amount) : size(left.amount);
      const ofLot = share(lot.base, taken, size(lot.amount));
      const ofMovement = share(left.base, taken, size(left.amount));
      difference -= ofLot + ofMovement;
      lot.amount -= sign(lot.amount) * taken;
      lot.base -= ofLot;
      left.amount -= sign(left.amount) * taken;
      left.base -= ofMovement;
      used.push([lot.document, taken]);
      lots = lots.filter(({ amount }) => amount !== 0n);
    }
    if (used.length > 0)
      differences.push({ date: movement.date, document: movement.document, difference, used });
    if (left.amount !== 0n) lots.push(left);
    if (method === 'average' && lots.length > 1) {
      lots = [
        {
          date: left.date,
          document: 'AVERAGE',
          amount: sum(lots.map((l) => l.amount)),
          base: sum(lots.map((l) => l.base)),
        },
      ];
    }
  }
  const all = differences.map(({ difference }) => difference);
  return { differences, lots, gain: sum(all.filter((d) => d > 0n)), loss: -sum(all.filter((d) => d < 0n)) };
}

export function decimal(units, places) {
  const digits = String(size(units)).padStart(places + 1, '0');
  return (
    (units < 0n ? '-' : '') + (places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`)
  );
}

export const units = (text) => BigInt(text.replace('.', ''));

/** A ledger of `run --json` in the model's terms. */
export const modelled = ({ differences, openLots, gain, loss }) => ({
  differences: differences.map(({ date, document, difference, matches }) => ({
    date,
    document,
    difference: units(difference),
    used: matches.map(({ lotDocument, amount }) => [lotDocument, units(amount)]),
  })),
  lots: openLots.map(({ date, document, amount, baseAmount }) => ({
    date,
    document,
    amount: units(amount),
    base: units(baseAmount),
  })),
  gain: units(gain),
  loss: units(loss),
});

export const day = (n) => new Date(Date.UTC(2025, 0, 1 + n)).toISOString().slice(0, 10);

export const byDate = (movements) => movements.toSorted((a, b) => a.date.localeCompare(b.date));

/** The same seed every time, unless LOTSTREAM_TEST_SEED asks for another. A failure prints it. */
export const seeded = (numRuns) => ({ seed: Number(process.env.LOTSTREAM_TEST_SEED ?? 20250102), numRuns });
