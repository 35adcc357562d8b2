import { once } from 'node:events';
import type { Writable } from 'node:stream';
import type { Logger } from '../streams/pipeline/index.js';
import { printable } from '../views/report/printable.js';

export const EXIT = { done: 0, failure: 1, usage: 2, blocked: 3 } as const;

const CHUNK = 1 << 16;

/** Writes in large pieces, and no faster than the reader takes them. */
export async function print(chunks: Iterable<string>, stream: Writable = process.stdout): Promise<void> {
  progress.clear();
  let pending = '';
  const flush = async () => {
    const isFull = !stream.write(pending);
    pending = '';
    if (isFull) await once(stream, 'drain');
  };
  for (const chunk of chunks) if ((pending += chunk).length >= CHUNK) await flush();
  if (pending) await flush();
}

export const printJson = (value: unknown): Promise<void> => print([`${JSON.stringify(value, null, 2)}\n`]);

export const hasColor = (): boolean => process.stdout.isTTY && process.stdout.hasColors();

/** For the user, on standard error. Names from files may be in it, so it cannot move the cursor. */
export function say(message: string): void {
  progress.clear();
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

/** What a command shows of the services' logs. `serve` logs JSON instead. */
export const plainLogger: Logger = {
  info: () => undefined,
  warn: (_, message) => say(`Warning: ${message}`),
  error: (_, message) => say(message),
};

/** One line on a terminal that rewrites itself, once the work has taken long enough to need it. */
export const progress = {
  shownAt: 300,
  isShowing: false,
  show(text: string): void {
    if (!process.stderr.isTTY || performance.now() - this.shownAt < 100) return;
    process.stderr.write(`\r\x1b[K${printable(text).slice(0, (process.stderr.columns || 80) - 1)}`);
    [this.shownAt, this.isShowing] = [performance.now(), true];
  },
  clear(): void {
    if (this.isShowing) process.stderr.write('\r\x1b[K');
    this.isShowing = false;
  },
};
