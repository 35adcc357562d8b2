import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HaltError } from '../../packages/domain/errors/index.js';
import { RULES_VERSION, UPGRADES } from '../../packages/streams/events/index.js';
import { openEmbeddedLog } from '../../packages/streams/log/embedded/index.js';
import { FencedError, UnavailableError } from '../../packages/streams/log/log.js';
import { Pipeline, indexes, readAll } from '../../packages/streams/pipeline/index.js';
import { rawTopicIngestor } from '../../services/ingestor/raw-topic.js';
import { upgradeLog } from '../../services/ingestor/upgrade.js';
import { journalWriter } from '../../services/journal-writer/index.js';
import { lotEngine } from '../../services/lot-engine/index.js';
import { quiet } from '../support/embedded.js';
import { audit } from './auditor/audit.js';
import { readTopics } from './auditor/topics.js';
import { chanceFrom } from './chance.js';
import { WEIGHTS, commandsFor } from './commands.js';
import { Process } from './process.js';
import { steppedLog } from './stepped-log.js';
import { Stores } from './stores.js';

const SERVICES = [rawTopicIngestor({}), lotEngine, journalWriter];
const MACHINES = ['a', 'a', 'a', 'b'];

/** Plays one seed and audits the topics, which it returns. `note` is told each thing that happens. */
export async function simulate(seed, note = () => undefined) {
  const dir = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'lotstream-'));
  const log = await openEmbeddedLog(dir);
  const simulation = new Simulation(chanceFrom(seed), log, dir, note);
  try {
    await simulation.storm();
    await simulation.calm();
    const topics = await readTopics(log);
    audit(topics, simulation.told, note);
    return topics;
  } finally {
    for (const process of simulation.live) await process.resume('kill').catch(() => undefined);
    await log.close();
    rmSync(dir, { recursive: true });
  }
}

class Simulation {
  processes = [];
  ticks = 0;

  constructor(chance, log, dir, note) {
    const partitions = chance.between(1, 3);
    Object.assign(
      this,
      { chance, log, dir, note, partitions },
      commandsFor({ chance, log, dir, partitions, note }),
    );
    this.stride = chance.pick([1, 2]);
    this.faultOdds = chance.pick([8, 20, 60]);
    this.upgradeAt = chance.oneIn(3) ? chance.between(10, 100) : Infinity;
    this.stores = new Stores(chance);
    this.posts = SERVICES.flatMap((service) =>
      indexes(partitions).map((partition) => ({ service, partition })),
    );
  }

  get live() {
    return (this.processes = this.processes.filter(({ hasEnded }) => !hasEnded));
  }

  /** Commands, services and faults, all at once. */
  async storm() {
    const { between, pick, oneIn, weighted } = this.chance;
    for (let left = between(12, 30); left > 0; this.ticks++) {
      const move = weighted({ command: 3, shift: 5, resume: 10 });
      if (move === 'command' && this.live.filter(({ post, at }) => !post && at !== 'waiting').length < 3) {
        this.command(weighted(WEIGHTS));
        left--;
      }
      if (move === 'shift') await this.shift(pick(await this.behind()), pick(MACHINES));
      const process = pick(this.live.filter(({ wakesAt = 0 }) => wakesAt <= this.ticks));
      for (let steps = between(1, 20); process && !process.hasEnded && steps > 0; steps--) {
        const fault =
          process.at !== 'start' && oneIn(this.faultOdds) ? pick(['kill', 'outage', 'freeze']) : undefined;
        if (fault) this.note(`${fault} ${process.at}`, process.name);
        if (fault === 'freeze') process.wakesAt = this.ticks + between(5, 40);
        else await process.resume(fault);
        if (fault === 'freeze' || process.at === 'waiting') break;
      }
    }
  }

  /** Everything finishes and is posted; then all stores are lost, and one more final run must find nothing due. */
  async calm() {
    this.faultOdds = Infinity;
    if (this.ticks < this.upgradeAt) this.upgradeAt = Infinity;
    await this.drain();
    this.command('answer');
    await this.drain();
    for (const losesStores of [false, true]) {
      if (losesStores)
        for (const machine of MACHINES) rmSync(join(this.dir, machine), { recursive: true, force: true });
      this.command('postEverything');
      await this.drain();
    }
  }

  async drain() {
    for (
      let behind = await this.behind();
      this.live.length + behind.length > 0;
      behind = await this.behind()
    ) {
      if (this.ticks++ > 5000) throw new Error('Without faults, the work still does not end.');
      if (this.live.every(({ post }) => !post)) await this.shift(behind[0], 'a');
      for (const process of this.live) {
        do await process.resume();
        while (!process.hasEnded && process.at !== 'waiting');
      }
    }
  }

  /** The partitions of services that have input to read. */
  async behind() {
    const behind = [];
    for (const post of this.posts) {
      const { service, partition } = post;
      const until = this.stride * (await this.log.bounds(service.input, partition)).end;
      if ((await this.log.checkpoint({ service: service.name, partition })) < until)
        behind.push({ post, until });
    }
    return behind;
  }

  /** Each has a machine of its own, so no lock keeps commands apart and only fencing does. */
  command(name) {
    const taken = this.live.map(({ machine }) => machine);
    const machine = indexes(taken.length + 1)
      .map((n) => `state${n}`)
      .find((state) => !taken.includes(state));
    const isLater = this.ticks >= this.upgradeAt;
    this.spawn(name, machine, isLater, async (pipeline, process) => {
      if (isLater)
        await upgradeLog(pipeline, {}, { by: name, at: pipeline.now().toISOString(), reason: null });
      await this.commands[name](pipeline, process);
    });
  }

  /** Sets a service to work on a partition, now and then while an earlier owner is still alive. */
  async shift(work, machine) {
    if (!work) return;
    const { post, until } = work;
    const owners = this.live.filter((process) => process.post === post);
    if (owners.some(({ wakesAt = 0 }) => wakesAt <= this.ticks) && !this.chance.oneIn(4)) return;
    const name = `${post.service.name}-${post.partition}`;
    if (!owners.some((owner) => owner.machine === machine)) {
      for (const path of this.stores.find(join(this.dir, machine), name)) {
        if (this.chance.oneIn(this.faultOdds / 4))
          this.note(`store ${this.stores.damage(path)}`, `${name} on ${machine}`);
        else this.stores.backUp(path);
      }
    }
    const isLater = (await readAll(this.log, UPGRADES)).length > 0;
    this.spawn(name, machine, isLater, (pipeline) =>
      post.service.work(pipeline, post.partition, { until }),
    ).post = post;
  }

  /** With `isLater` it is of a release with later rules. Processes of the earlier one may live on beside it. */
  spawn(name, machine, isLater, body) {
    const process = new Process(`${name} on ${machine}`, async () => {
      this.note('start', process.name);
      try {
        const pipeline = await Pipeline.open({
          log: steppedLog(this.log, process, this.chance, this.stride),
          dataDir: join(this.dir, machine),
          logger: quiet,
          partitions: this.partitions,
          patienceMs: Infinity,
          rulesVersion: RULES_VERSION + (isLater ? 1 : 0),
          now: () => new Date(Date.UTC(2025, 0, 31, 12, 0, this.ticks)),
        });
        await body(pipeline, process);
      } catch (error) {
        if (!isLater && error instanceof HaltError && error.message.includes('Upgrade lotstream'))
          return this.note('the earlier release halts', process.name);
        if (!(error instanceof UnavailableError)) throw error;
        if (error instanceof FencedError) this.note('a fenced owner is turned away', process.name);
      }
    });
    this.processes.push(Object.assign(process, { machine }));
    return process;
  }
}
