import type { PartitionWork } from '../log.js';

/** Runs the work of each partition that this process has, and never two at once for one partition. */
export class Tasks {
  private readonly running = new Map<number, AbortController>();
  private readonly lastRun = new Map<number, Promise<void>>();

  constructor(
    private readonly work: PartitionWork,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get partitions(): number[] {
    return [...this.running.keys()];
  }

  /** Work on a partition that stays is not disturbed. */
  runOnly(partitions: readonly number[]): void {
    for (const [partition, task] of this.running) {
      if (partitions.includes(partition)) continue;
      this.running.delete(partition);
      task.abort();
    }
    for (const partition of partitions) if (!this.running.has(partition)) this.start(partition);
  }

  async stop(): Promise<void> {
    this.runOnly([]);
    await Promise.all(this.lastRun.values());
  }

  private start(partition: number): void {
    const task = new AbortController();
    const before = this.lastRun.get(partition);
    const run = async () => {
      await before;
      if (!task.signal.aborted) await this.work(partition, task.signal);
    };
    this.running.set(partition, task);
    this.lastRun.set(partition, run().catch(this.onFailure));
  }
}
