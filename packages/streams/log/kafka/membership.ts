import type { Channel } from './channel.js';
import type { Call, Cluster } from './cluster.js';
import { AssignerProtocol, type Broker, type Member } from './kafkajs.js';
import { share } from './share.js';

const { MemberAssignment, MemberMetadata } = AssignerProtocol;

/** Members learn of a rebalance by heartbeat and need not stop work to join it, so this is ample. */
const REBALANCE_MS = 30_000;

/** Our membership in a consumer group. It speaks the protocol of Kafka's own consumers, so their tools can show it. */
export class Membership {
  private member: Member;
  private readonly channel: Channel;
  private readonly call: Call;
  /** How many partitions the topic had when we last joined. */
  private shared = 0;

  constructor(
    private readonly cluster: Cluster,
    groupId: string,
    private readonly topic: string,
    readonly sessionMs: number,
  ) {
    this.member = { groupId, memberId: '', groupGenerationId: -1 };
    this.channel = cluster.channel();
    const route = cluster.coordinator('group', groupId);
    this.call = { doing: `take part in the group ${groupId}`, route, channel: this.channel, patienceMs: 0 };
  }

  /** Waits for the other members, and returns the partitions that fall to us. */
  async join(held: readonly number[]): Promise<number[]> {
    const { groupId } = this.member;
    this.shared = this.partitionCount;
    const metadata = MemberMetadata.encode({
      version: 0,
      topics: [this.topic],
      userData: Buffer.from(JSON.stringify(held)),
    });
    const { memberId, generationId, members } = await this.ask(
      (broker) =>
        broker.joinGroup({
          ...this.member,
          sessionTimeout: this.sessionMs,
          rebalanceTimeout: REBALANCE_MS,
          groupProtocols: [{ name: 'lotstream', metadata }],
        }),
      REBALANCE_MS + this.sessionMs,
    );
    this.member = { groupId, memberId, groupGenerationId: generationId };
    // Only the group's leader is told of the members.
    const groupAssignment = members.length > 0 ? await this.assign(members) : [];
    const { memberAssignment } = await this.ask(
      (broker) => broker.syncGroup({ groupId, memberId, generationId, groupAssignment }),
      REBALANCE_MS + this.sessionMs,
    );
    return MemberAssignment.decode(memberAssignment)?.assignment[this.topic] ?? [];
  }

  /** Kafka does not rebalance a group when its topic grows: the members must notice. */
  get hasNewPartitions(): boolean {
    return this.partitionCount > this.shared;
  }

  private get partitionCount(): number {
    return this.cluster.topology.existing(this.topic)?.partitions.length ?? 0;
  }

  async heartbeat(): Promise<void> {
    await this.ask((broker) => broker.heartbeat(this.member));
  }

  /** For lag monitors. We never read these back. */
  async showOffsets(offsets: Iterable<[partition: number, offset: number]>): Promise<void> {
    const partitions = Array.from(offsets, ([partition, offset]) => ({ partition, offset }));
    await this.ask((broker) =>
      broker.offsetCommit({ ...this.member, topics: [{ topic: this.topic, partitions }] }),
    );
  }

  /** After the coordinator has dropped us, we join as someone new. */
  forget(): void {
    this.member = { ...this.member, memberId: '' };
  }

  async leave(): Promise<void> {
    if (this.member.memberId) await this.ask((broker) => broker.leaveGroup(this.member));
  }

  close(): void {
    this.channel.close();
  }

  private async assign(members: readonly { memberId: string; memberMetadata: Buffer }[]) {
    const heldBy = (metadata: Buffer) =>
      JSON.parse(String(MemberMetadata.decode(metadata)?.userData)) as number[];
    const held = new Map(members.map(({ memberId, memberMetadata }) => [memberId, heldBy(memberMetadata)]));
    return Array.from(share(await this.countPartitions(), held), ([memberId, partitions]) => ({
      memberId,
      memberAssignment: MemberAssignment.encode({
        version: 0,
        assignment: { [this.topic]: partitions },
        userData: Buffer.alloc(0),
      }),
    }));
  }

  /** A deleted topic's partitions are still shared out, so that each one halts where an operator sees it. */
  private async countPartitions(): Promise<number> {
    return Math.max(
      await this.cluster.partitions(this.topic),
      this.cluster.topology.topics.get(this.topic)?.partitions.length ?? 0,
    );
  }

  private ask<T>(request: (broker: Broker) => Promise<T>, timeoutMs = this.sessionMs): Promise<T> {
    return this.cluster.ask({ ...this.call, timeoutMs }, request);
  }
}
