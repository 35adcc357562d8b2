/** Shares partitions as evenly as can be, and moves as few as can be from the members that have them. */
export function share(
  partitions: number,
  held: ReadonlyMap<string, readonly number[]>,
): Map<string, number[]> {
  const free = new Set(Array.from({ length: partitions }, (_, partition) => partition));
  const members = [...held]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([id, had], rank) => {
      const quota = Math.floor(partitions / held.size) + (rank < partitions % held.size ? 1 : 0);
      return { id, had, quota, gets: [] as number[] };
    });
  const fill = ({ quota, gets }: (typeof members)[number], candidates: Iterable<number>) => {
    for (const partition of candidates)
      if (gets.length < quota && free.delete(partition)) gets.push(partition);
  };
  for (const member of members) fill(member, member.had);
  for (const member of members) fill(member, free);
  return new Map(members.map(({ id, gets }) => [id, gets]));
}
