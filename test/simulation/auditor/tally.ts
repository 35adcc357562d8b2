/** Gains and losses by key, without the keys that come to nothing. */
export function tally(items) {
  const sums = {};
  for (const { key, gain, loss } of items) {
    const [gains, losses] = sums[key] ?? [0n, 0n];
    sums[key] = [gains + gain, losses + loss];
  }
  return Object.fromEntries(Object.entries(sums).filter(([, [gain, loss]]) => gain !== 0n || loss !== 0n));
}

export const sides = (difference) => ({
  gain: difference > 0n ? difference : 0n,
  loss: difference < 0n ? -difference : 0n,
});
