import { HaltError } from '../../../domain/errors/index.js';
import type { Adoption, TopicSpec } from '../log.js';
import type { Cluster } from './cluster.js';
import { SEE_CHANGED } from './errors.js';
import type { Manifest, Notes } from './manifest.js';
import type { Names } from './names.js';
import { retry } from './retry.js';
import type { Topics } from './topics.js';

/** One of several brokers may take this long to hear of a new topic. */
const LAG_MS = 3_000;

/**
 * The topics that the log has had, with their ids and partition counts. Only this tells a topic that was deleted
 * from one that was never needed. Names carry no prefix here.
 */
export class Inventory {
  private topics = new Map<string, Notes['topic']>();
  private isAdopting = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly manifest: Manifest,
    private readonly admin: Topics,
    private readonly names: Names,
  ) {}

  async read(): Promise<ReadonlyMap<string, Notes['topic']>> {
    await this.manifest.catchUp();
    const topics = new Map<string, Notes['topic']>();
    for (const note of this.manifest.notes('topic'))
      if (note.adopted ?? !topics.has(note.name)) topics.set(note.name, note);
    return (this.topics = topics);
  }

  /** Creates the topics that the log has never had. Resolves to warnings about the settings of the others. */
  async ensure(specs: readonly TopicSpec[]): Promise<string[]> {
    await this.check(specs.map(({ name }) => name));
    const unlisted = specs.filter(({ name }) => !this.topics.has(name));
    const warnings = await this.admin.ensure(specs.map((spec) => this.prefixed(spec)));
    if (unlisted.length > 0) await this.note(unlisted);
    return warnings;
  }

  async adopt(specs: readonly TopicSpec[], adopted: Adoption, prepare: () => Promise<void>): Promise<void> {
    await this.admin.ensure(specs.map((spec) => this.prefixed(spec)));
    this.isAdopting = true;
    await prepare().finally(() => (this.isAdopting = false));
    await this.note(specs, adopted);
  }

  /** Throws a HaltError unless the brokers have these topics, or all, as the log knew them. */
  async check(only?: readonly string[]): Promise<void> {
    const listed = [...(await this.read()).keys()].filter((name) => only?.includes(name) ?? true);
    if (listed.length === 0) return;
    const compare = () =>
      this.cluster.lookUp(listed.map(this.names.topic)).then(() => this.throwIfChanged(listed));
    await retry(
      compare,
      (error) => error instanceof HaltError,
      this.cluster.topology.brokers.size > 1 ? LAG_MS : 0,
    );
  }

  /** The same by the metadata at hand, which is at most seconds old. It costs no request while all is well. */
  async checkLastSeen(): Promise<void> {
    if ([...this.topics.keys()].some((name) => this.changeTo(name))) await this.check();
  }

  private throwIfChanged(listed: readonly string[]): void {
    const changes = listed.map((name) => this.changeTo(name)).filter(Boolean);
    if (changes.length === 0) return;
    const more = changes.length > 3 ? ` ${changes.length - 3} more topics have changed.` : '';
    throw new HaltError(`${changes.slice(0, 3).join(' ')}${more} Nothing more is written. ${SEE_CHANGED}`);
  }

  private changeTo(name: string): string | undefined {
    const [listed, topic] = [this.topics.get(name), this.names.topic(name)];
    const found = this.cluster.topology.existing(topic);
    // Any number of topics may have to be adopted, so none stands in the way of another.
    if (!listed || this.isAdopting) return undefined;
    if (!found) return `The topic ${topic} has been deleted.`;
    if (listed.id && found.id && listed.id !== found.id)
      return `The topic ${topic} has been deleted and made anew.`;
    if ((listed.partitions ?? found.partitions.length) === found.partitions.length) return undefined;
    return `The topic ${topic} has ${found.partitions.length} partitions, but the log was made with ${listed.partitions}.`;
  }

  private async note(specs: readonly TopicSpec[], adopted?: Adoption): Promise<void> {
    const notes = specs.map(({ name, mayGrow }) => {
      const found = this.cluster.topology.existing(this.names.topic(name));
      return {
        name,
        id: found?.id ?? null,
        partitions: mayGrow ? null : (found?.partitions.length ?? 0),
        adopted,
      };
    });
    await this.manifest.add('topic', notes);
    await this.read();
  }

  private prefixed(spec: TopicSpec): TopicSpec {
    return { ...spec, name: this.names.topic(spec.name) };
  }
}
