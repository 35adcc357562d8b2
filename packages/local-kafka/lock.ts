import { waitForLock } from '../streams/sqlite/index.js';

export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const lock = await waitForLock(path);
  try {
    return await work();
  } finally {
    lock?.release();
  }
}
