import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LotstreamError, UsageError } from '../domain/errors/index.js';
import { checkJava, fetchJars } from './jars.js';
import { withLock } from './lock.js';
import { type Plan, type Wishes, makePlan, readPlan } from './plan.js';
import { HOST, isFree } from './ports.js';
import {
  type Server,
  type ServerName,
  USERNAME,
  addresses,
  certificate,
  registryUrl,
  serversOf,
} from './servers.js';

export { freePorts } from './ports.js';

export interface LocalKafkaOptions extends Wishes {
  readonly dir: string;
  readonly onProgress?: (message: string) => void;
}

export interface LocalKafka {
  readonly brokers: string[];
  readonly registry: string;
  /** If they were asked for: the SASL_SSL listener, and the one that wants a client certificate. */
  readonly secure?: {
    brokers: string[];
    certificateBrokers: string[];
    caFile: string;
    username: string;
    password: string;
  };
}

/** Starts whichever of the folder's brokers and registry are not running, and returns when all answer. */
export async function startLocalKafka(options: LocalKafkaOptions): Promise<LocalKafka> {
  const dir = resolve(options.dir);
  await checkJava();
  mkdirSync(dir, { recursive: true, mode: 0o700 });
  return withLock(join(dir, 'lock'), async () => {
    const isRunning = serversIn(dir).some(({ daemon }) => daemon.pid);
    const plan = await makePlan(dir, options, isRunning);
    const secure = await secureListener(dir, plan);
    await bringUp(serversOf(dir, plan), options.onProgress);
    return {
      brokers: addresses((plan.proxies ?? plan).port, plan),
      registry: registryUrl(plan),
      ...(secure && { secure }),
    };
  });
}

/** Keeps the topics and schemas. Resolves to whether anything was running. */
export async function stopLocalKafka({ dir }: { dir: string }): Promise<boolean> {
  if (!readPlan(dir)) return false;
  return withLock(join(dir, 'lock'), async () => {
    const stopped = await Promise.all(serversIn(dir).map(({ daemon }) => daemon.stop('SIGTERM')));
    return stopped.includes(true);
  });
}

/** For trying out failures: kill -9 of one broker or of the registry. */
export async function killLocalServer({ dir, server }: { dir: string; server: ServerName }): Promise<void> {
  await serverIn(dir, server).daemon.stop('SIGKILL');
}

/** Brings a killed server back, and returns when it answers. */
export async function restartLocalServer({
  dir,
  server,
}: {
  dir: string;
  server: ServerName;
}): Promise<void> {
  await withLock(join(dir, 'lock'), () => bringUp([serverIn(dir, server)]));
}

function serversIn(dir: string): Server[] {
  const plan = readPlan(dir);
  return plan ? serversOf(resolve(dir), plan) : [];
}

function serverIn(dir: string, name: ServerName): Server {
  const server = serversIn(dir).find((server) => server.name === name);
  if (!server) throw new UsageError(`${dir} holds no local Kafka with a server ${name}.`);
  return server;
}

async function secureListener(dir: string, plan: Plan): Promise<LocalKafka['secure']> {
  if (!plan.securePort || !plan.certificatePort) return undefined;
  const caFile = await certificate(dir, plan);
  return {
    brokers: addresses(plan.securePort, plan),
    certificateBrokers: addresses(plan.certificatePort, plan),
    caFile,
    username: USERNAME,
    password: plan.password,
  };
}

/** If one fails to come up, those started with it are stopped again. */
async function bringUp(
  servers: Server[],
  onProgress: (message: string) => void = () => undefined,
): Promise<void> {
  const down = servers.filter(({ daemon }) => !daemon.pid);
  const starts: Promise<void>[] = [];
  try {
    if (down.length > 0) {
      await Promise.all(down.map(checkPortsAreFree));
      const jars = await fetchJars(onProgress);
      onProgress(`Starting the ${down.map(({ daemon }) => daemon.title).join(', the ')}`);
      starts.push(...down.map((server) => server.start(jars)));
      await Promise.all(starts);
    }
    await Promise.all(servers.map(({ daemon, answers }) => daemon.waitUntil(answers)));
  } catch (error) {
    await Promise.allSettled(starts);
    await Promise.all(down.map(({ daemon }) => daemon.stop('SIGKILL')));
    throw error;
  }
}

async function checkPortsAreFree({ ports, daemon }: Server): Promise<void> {
  for (const port of ports) {
    // A process that was just killed holds its ports a little longer.
    for (let tries = 1; !(await isFree(port)); tries++) {
      if (tries === 10) {
        throw new LotstreamError(
          `The ${daemon.title} cannot listen on ${HOST}:${port}: the port is in use or not allowed. Free it or choose another.`,
        );
      }
      await sleep(100);
    }
  }
}
