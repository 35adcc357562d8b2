import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { UnavailableError } from '../log.js';
import type { Cluster } from './cluster.js';
import { TryAgain, typeOf } from './errors.js';
import type { Manifest, Notes } from './manifest.js';
import type { Names } from './names.js';
import {
  type OpenTransaction,
  type TransactionState,
  openTransactions,
  transactionState,
  transactionalIdOf,
} from './producers.js';
import { type Place, describePlace } from './requests.js';
import { Session } from './session.js';

/** How long the process that has set out to end a transaction is left alone with it. */
const LEASE_MS = 60_000;
/** A transaction that was written to more lately than this is not looked into. */
const QUIET_MS = 3_000;
const SECOND_LOOK_MS = 1_000;
/** Past what brokers allow any transaction by default. */
const SURELY_HANGING_MS = 16 * 60_000;
const SEE_HANGING = 'See "A transaction hangs" in docs/operations.md.';

export class HangingTransactionError extends UnavailableError {}

interface Hanging {
  readonly id: string;
  readonly open: readonly [OpenTransaction, ...OpenTransaction[]];
  /** Undefined if the coordinator has gone on to other transactions, and no longer tells. */
  readonly outcome: Notes['repair']['outcome'] | undefined;
}

/**
 * A coordinator that restarts in the middle of a commit can record it as complete without having told every
 * partition. Readers then wait for ever, and the id's next abort would take the committed records with it.
 */
export class HangingTransactions {
  mayRepair = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly manifest: Manifest,
    private readonly names: Names,
    private readonly warn: (message: string) => void,
  ) {}

  /** Takes a new epoch of the id, but only once no partition holds open what its coordinator has ended. */
  fence(id: string, timeoutMs: number): Promise<Session> {
    return this.cluster.persist(`write as ${id}`, async () => {
      await this.repair(id);
      // One try at a time, as a refused one may have aborted a transaction, which can be left hanging too.
      return Session.fence(this.cluster, id, timeoutMs, 0).catch((error: unknown) => {
        throw error instanceof UnavailableError ? (error.cause ?? error) : error;
      });
    });
  }

  /** For a writer that has outlived its connection to the coordinator. Its successor does the repair. */
  async checkNoneOf(id: string): Promise<void> {
    const hanging = await this.cluster.persist(`write as ${id}`, () => this.find(id));
    if (hanging) throw describe(hanging);
  }

  /** Repairs, or else throws for, any hanging transaction on these partitions. */
  async check(places = this.allPlaces()): Promise<void> {
    const open = await openTransactions(this.cluster, places);
    for (const each of new Map(open.map((one) => [one.producerId, one])).values()) {
      const quietMs = Date.now() - each.lastWrittenAt;
      if (quietMs < QUIET_MS) continue;
      const id = await transactionalIdOf(this.cluster, each.producerId);
      if (id === undefined || !this.names.isWriter(id)) {
        if (quietMs > SURELY_HANGING_MS)
          throw describe({ id: id ?? `producer ${each.producerId}`, open: [each], outcome: undefined });
      } else if (this.mayRepair) {
        await this.cluster.persist(`end a hanging transaction of ${id}`, () => this.repair(id));
      } else {
        await this.checkNoneOf(id).catch((error: unknown) => {
          if (typeOf(error) !== 'TRANSACTIONAL_ID_AUTHORIZATION_FAILED') throw error;
        });
      }
    }
  }

  /** An empty transaction on the same partitions, whose markers end the one that hangs. */
  private async repair(id: string): Promise<void> {
    const hanging = await this.find(id);
    if (!hanging) return;
    const { open, outcome } = hanging;
    if (!outcome) throw describe(hanging);
    await this.takeLease(open[0], outcome);
    const session = await Session.fence(this.cluster, id, LEASE_MS);
    try {
      await session.enlist(open);
      await session.end(outcome, this.cluster.patienceMs);
    } finally {
      session.close();
    }
    this.warn(
      `A transaction of ${id} was hanging on ${describePlace(open[0])}. It is now ended as Kafka recorded it: ${outcome}.`,
    );
    // Until the markers are written, a new epoch is refused and this is looked at again.
    await this.cluster.persist(`write as ${id}`, () => this.find(id));
  }

  /** A deposed leader, too, shows a transaction that has ended as open. So what is found must stand a second look. */
  private async find(id: string): Promise<Hanging | undefined> {
    const found = await this.look(id);
    if (!found) return undefined;
    await this.cluster.lookUp([...new Set(found.open.map(({ topic }) => topic))]);
    await sleep(SECOND_LOOK_MS);
    return this.look(id);
  }

  private async look(id: string): Promise<Hanging | undefined> {
    const { cluster } = this;
    const before = await openTransactions(cluster, this.allPlaces());
    const state = before.length > 0 ? await transactionState(cluster, id) : undefined;
    const ours = before.filter(({ producerId }) => producerId === state?.producerId);
    if (!state || !ours[0]) return undefined;
    if (state.state.startsWith('Prepare')) throw new TryAgain('its last transaction is still being ended');
    if (state.epoch < ours[0].epoch) throw new TryAgain('its coordinator is out of date');
    // Open both before and after the coordinator answered, so its answer is about this very transaction.
    const still = (await openTransactions(cluster, ours)).filter((now) =>
      ours.some((then) => isSame(now, then)),
    );
    await this.manifest.catchUp();
    const noted = this.leaseOn(ours[0])?.outcome;
    const isUnderWay = (open: Place) => !noted && state.places.some((place) => isSamePlace(place, open));
    const [first, ...rest] = still.filter((open) => !isUnderWay(open));
    if (!first) return undefined;
    return { id, open: [first, ...rest], outcome: noted ?? outcomeOf(first, state) };
  }

  /**
   * The note keeps the outcome, which a new epoch erases at the coordinator. It also keeps a second process from
   * fencing the first in mid-repair, which would abort what was committed.
   */
  private async takeLease(open: OpenTransaction, outcome: Notes['repair']['outcome']): Promise<void> {
    const note = {
      producerId: String(open.producerId),
      epoch: open.epoch,
      outcome,
      at: Date.now(),
      nonce: randomUUID(),
    };
    if (note.at - (this.leaseOn(open)?.at ?? 0) > LEASE_MS) await this.manifest.add('repair', [note]);
    if (this.leaseOn(open)?.nonce !== note.nonce)
      throw new TryAgain('another process is ending its hanging transaction');
  }

  private leaseOn({ producerId, epoch }: OpenTransaction): Notes['repair'] | undefined {
    let lease: Notes['repair'] | undefined;
    for (const note of this.manifest.notes('repair')) {
      if (note.producerId !== String(producerId) || note.epoch !== epoch) continue;
      if (!lease || note.at - lease.at > LEASE_MS) lease = note;
    }
    return lease;
  }

  private allPlaces(): Place[] {
    return [...this.cluster.topology.topics]
      .filter(([, { isReplaced }]) => !isReplaced)
      .flatMap(([topic, { partitions }]) => partitions.map(({ partition }) => ({ topic, partition })));
  }
}

const isSamePlace = (a: Place, b: Place) => a.topic === b.topic && a.partition === b.partition;

const isSame = (a: OpenTransaction, b: OpenTransaction) =>
  isSamePlace(a, b) && a.firstOffset === b.firstOffset;

/** A writer stops at its first abort, so an epoch that ends in a commit has had only commits. */
function outcomeOf(open: OpenTransaction, { state, epoch }: TransactionState): Hanging['outcome'] {
  if (state === 'CompleteCommit' && epoch === open.epoch) return 'commit';
  // The coordinator raises the epoch when it aborts a transaction itself.
  if (state === 'CompleteAbort' && epoch - open.epoch <= 1) return 'abort';
  return undefined;
}

function describe({ id, open: [first], outcome }: Hanging): HangingTransactionError {
  const cure = outcome
    ? `Kafka recorded its ${outcome}, and a running service or "lotstream run" ends it so.`
    : 'Kafka no longer tells how it ended.';
  return new HangingTransactionError(
    `A transaction of ${id} hangs on ${describePlace(first)} from offset ${first.firstOffset}, and no reader gets past it. ${cure} ${SEE_HANGING}`,
  );
}
