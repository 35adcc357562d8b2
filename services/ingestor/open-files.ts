import { lstat, readdir, readlink, realpath } from 'node:fs/promises';

/** A link in /proc is writable by its owner exactly when the file is open for writing. */
const OPEN_FOR_WRITING = 0o200;

/**
 * Those of the paths that a process of this machine has open for writing. A CSV has no trailer, so this is all
 * that tells a stalled transfer from a finished one. It finds nothing on other systems than Linux, nor for
 * another machine's or another user's process.
 */
export async function beingWritten(paths: readonly string[]): Promise<Set<string>> {
  const byRealPath = new Map<string, string>();
  for (const path of paths) byRealPath.set(await realpath(path).catch(() => path), path);
  const found = new Set<string>();
  const list = (dir: string) => readdir(dir).catch((): string[] => []);
  for (const pid of (await list('/proc')).filter((name) => /^\d+$/.test(name))) {
    const links = (await list(`/proc/${pid}/fd`)).map((fd) => `/proc/${pid}/fd/${fd}`);
    await Promise.allSettled(
      links.map(async (link) => {
        const path = byRealPath.get(await readlink(link));
        if (path !== undefined && (await lstat(link)).mode & OPEN_FOR_WRITING) found.add(path);
      }),
    );
  }
  return found;
}
