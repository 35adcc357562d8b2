import { UsageError } from '../../domain/errors/index.js';
import type { Input } from '../../streams/events/index.js';
import { printable } from '../../views/report/index.js';
import type { Config } from '../config.js';
import type { SelectionFlags, WorkFileFlags } from '../options.js';
import { print, say } from '../output.js';
import type { Action } from '../program.js';

type Flags = WorkFileFlags & SelectionFlags;

export const refresh: Action<Flags> = async (session, flags) => {
  const mark = refreshOf(flags, session.config);
  const client = await session.client(await session.open());
  const { description, changes } = await client.refresh(mark);
  await client.waitUntilValued();
  for (const change of changes) say(change);
  await print([`${printable(description)}\n`]);
  return undefined;
};

const OPTIONS = ['startDate', 'includeVoided', 'excludeHeld', 'method', 'sameDay'] as const;

export function asksForRefresh(flags: WorkFileFlags): boolean {
  return [flags.refresh, flags.fullRebuild, ...OPTIONS.map((option) => flags[option])].some(Boolean);
}

/**
 * A flag beats the named version. What neither gives returns to its default, but for the method, which stays; and a
 * full rebuild alone keeps every option.
 */
export function refreshOf(flags: Flags, config: Config): Input<'refresh'> {
  const version = versionOf(config.refreshVersions, flags.refresh, 'refreshVersions');
  const given = { ...version, ...flags };
  const { fullRebuild = false, startDate = null, includeVoided = false, excludeHeld = false, method } = given;
  const isOnlyRebuild = fullRebuild && OPTIONS.every((option) => given[option] === undefined);
  return {
    type: 'refresh',
    // A version is for the accounts that it names, whichever the run then reports on.
    account: version?.account ?? flags.account ?? null,
    fullRebuild,
    startDate,
    includeVoided,
    excludeHeld,
    method: method ?? 'fifo',
    sameDay: given.sameDay === 'receipts-first' ? 'receipts_first' : 'listed',
    keeps: isOnlyRebuild ? 'all' : method === undefined ? 'method' : 'nothing',
  };
}

export function versionOf<T>(
  versions: Readonly<Record<string, T>> = {},
  name: string | undefined,
  key: string,
): T | undefined {
  if (name === undefined) return undefined;
  if (Object.hasOwn(versions, name)) return versions[name];
  const known = Object.keys(versions);
  throw new UsageError(
    `The config has no "${name}" under ${key}. ${known.length > 0 ? `It has: ${known.join(', ')}.` : 'It has none.'}`,
  );
}
