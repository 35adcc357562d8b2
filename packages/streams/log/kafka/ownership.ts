import { once } from 'node:events';
import { messageOf } from '../../../domain/errors/index.js';
import { type PartitionWork, UnavailableError } from '../log.js';
import { typeOf } from './errors.js';
import type { Membership } from './membership.js';
import { pause } from './retry.js';
import { Tasks } from './tasks.js';

/** Also how soon we notice that another process has come or gone. */
const HEARTBEAT_MS = 250;
/** How long leaving may take. A member that fails to leave is dropped when its session runs out. */
const FAREWELL_MS = 2_000;

/** Keeps a membership in the group, in the background, and the work in step with the partitions that come with it. */
export class Ownership {
  private readonly stopping = new AbortController();
  private readonly leaving = new AbortController();
  private readonly tasks: Tasks;
  private failure?: { error: unknown };
  private mustJoin = true;
  private lastHeard = performance.now();
  private hasWarned = false;

  constructor(
    private readonly membership: Membership,
    work: PartitionWork,
    /** Checkpoints to copy to the group's offsets. */
    private readonly committed: Map<number, number>,
    private readonly warn: (message: string) => void,
  ) {
    this.tasks = new Tasks(work, (error) => this.fail(error));
  }

  async run(signal: AbortSignal): Promise<void> {
    const stop = () => this.stopping.abort();
    const stopped = once(this.stopping.signal, 'abort');
    signal.addEventListener('abort', stop);
    if (signal.aborted) stop();
    const membership = this.keepMembership();
    await stopped;
    signal.removeEventListener('abort', stop);
    // The membership is kept until the work has ended, so that our successor does not fence its last transaction.
    await this.tasks.stop();
    this.leaving.abort();
    const timer = setTimeout(() => this.membership.close(), FAREWELL_MS);
    await membership;
    clearTimeout(timer);
    this.membership.close();
    if (this.failure) throw this.failure.error;
  }

  private async keepMembership(): Promise<void> {
    const { signal } = this.leaving;
    while (!signal.aborted) {
      try {
        await (this.mustJoin || this.membership.hasNewPartitions ? this.join() : this.membership.heartbeat());
        this.lastHeard = performance.now();
        this.hasWarned = false;
        await this.showOffsets();
      } catch (error) {
        if (this.recover(error) === 'at once') continue;
      }
      await pause(HEARTBEAT_MS, signal);
    }
    await this.showOffsets();
    await this.membership.leave().catch(() => undefined);
  }

  private async join(): Promise<void> {
    this.mustJoin = true;
    const partitions = await this.membership.join(this.tasks.partitions);
    this.mustJoin = false;
    if (!this.stopping.signal.aborted) this.tasks.runOnly(partitions);
  }

  private recover(error: unknown): 'at once' | 'later' {
    const type = typeOf(error);
    if (type === 'REBALANCE_IN_PROGRESS' || type === 'ILLEGAL_GENERATION' || type === 'UNKNOWN_MEMBER_ID') {
      if (type !== 'REBALANCE_IN_PROGRESS') this.tasks.runOnly([]);
      if (type === 'UNKNOWN_MEMBER_ID') this.membership.forget();
      this.mustJoin = true;
      return 'at once';
    }
    if (this.leaving.signal.aborted) return 'later';
    if (!(error instanceof UnavailableError)) {
      this.fail(error);
    } else if (performance.now() - this.lastHeard > this.membership.sessionMs) {
      // By now others may have our partitions, and going on would only fence them.
      this.tasks.runOnly([]);
      this.mustJoin = true;
      if (!this.hasWarned) this.warn(`${messageOf(error)} Work is paused until Kafka is back.`);
      this.hasWarned = true;
    }
    return 'later';
  }

  private async showOffsets(): Promise<void> {
    const offsets = [...this.committed];
    if (offsets.length === 0) return;
    try {
      await this.membership.showOffsets(offsets);
    } catch {
      return; // They are tried again after the next heartbeat, and nothing of ours depends on them.
    }
    for (const [partition, offset] of offsets) {
      if (this.committed.get(partition) === offset) this.committed.delete(partition);
    }
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
    this.stopping.abort();
  }
}
