import { LotstreamError, messageOf } from '../../domain/errors/index.js';
import { UnavailableError } from '../log/index.js';
import { isCorrupt, isDiskFault } from '../sqlite/index.js';

/** A store failed its checks. It is only a cache, so the cure is to delete it. */
export class DamagedStoreError extends LotstreamError {
  constructor(path: string, cause: string) {
    super(
      `The store ${path} is damaged (${cause}). It is only a cache: try again, or rebuild it with "lotstream replay".`,
    );
  }
}

export function explainStoreError(error: unknown, path: string): unknown {
  if (isCorrupt(error)) return new DamagedStoreError(path, messageOf(error));
  if (!isDiskFault(error)) return error;
  return new UnavailableError(
    `Cannot write the store ${path}: ${messageOf(error)}. Nothing is lost. Check that the disk has room and is writable, then try again.`,
    { cause: error },
  );
}
