import { crc32 } from 'node:zlib';
import { HaltError } from '../../../domain/errors/index.js';
import { type Batch, unpack } from '../batch.js';

/** By partition: from `seed`, the next `bytes` of a service's output give `crc`, and are in the log already. */
export type Ahead = Record<string, { readonly seed: number; readonly bytes: number; readonly crc: number }>;

/**
 * Output that takes too long for one transaction is committed in parts, ahead of the checkpoint. A service's
 * output follows from its input alone, so a successor makes the same bytes again, and these are left out.
 */
export class OutputAhead {
  /** What the service has made since the checkpoint, whether it was sent or left out. */
  private readonly made = new Map<string, { bytes: number; crc: number }>();

  constructor(private inLog: Ahead) {}

  /** The part of `batch` that the log lacks. */
  admit(place: string, batch: Batch): Batch {
    const held = this.inLog[place];
    const made = this.made.get(place) ?? { bytes: 0, crc: held?.seed ?? 0 };
    const old = batch.bytes.subarray(0, Math.max(0, (held?.bytes ?? 0) - made.bytes));
    const bytes = batch.bytes.subarray(old.length);
    const crc = old.length > 0 ? crc32(old, made.crc) : made.crc;
    if (old.length > 0 && made.bytes + old.length === held?.bytes && crc !== held.crc) {
      throw new HaltError(
        `${place} holds the first part of a long transaction, and this process would have written it differently. ` +
          'Let the release of lotstream that began it finish it.',
      );
    }
    this.made.set(place, {
      bytes: made.bytes + batch.bytes.length,
      crc: bytes.length > 0 ? crc32(bytes, crc) : crc,
    });
    return old.length > 0 ? { count: unpack({ bytes }).length, bytes } : batch;
  }

  /** To commit with a part, while the checkpoint stays where it is. */
  atPart(): Ahead {
    const ahead = { ...this.inLog };
    for (const [place, made] of this.made) {
      const held = ahead[place];
      if (made.bytes >= (held?.bytes ?? 0)) ahead[place] = { seed: held?.seed ?? 0, ...made };
    }
    return ahead;
  }

  /** To commit with a new checkpoint. Something is left if the predecessor had read further in one go. */
  atCheckpoint(): Ahead {
    const left: Ahead = {};
    for (const [place, held] of Object.entries(this.inLog)) {
      const made = this.made.get(place) ?? { bytes: 0, crc: held.seed };
      if (made.bytes < held.bytes)
        left[place] = { seed: made.crc, bytes: held.bytes - made.bytes, crc: held.crc };
    }
    this.made.clear();
    return (this.inLog = left);
  }
}
