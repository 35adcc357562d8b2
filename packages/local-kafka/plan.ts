import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../domain/errors/index.js';
import { freePorts } from './ports.js';

export interface Wishes {
  /** Of the first broker; the others take the next ones. */
  readonly port: number;
  readonly registryPort: number;
  /** One by default, or as many as the folder was first started with. */
  readonly nodes?: 1 | 3;
  /** Adds two listeners on free ports: SASL_SSL, and SSL with client certificates. */
  readonly secure?: boolean;
  /** For trying out network faults: the first ports of proxies through which all reach the brokers and controllers. */
  readonly proxies?: { readonly port: number; readonly controllerPort: number };
}

/** What a folder's cluster is. Each port is that of the first node. */
export interface Plan {
  readonly clusterId: string;
  readonly password: string;
  readonly nodes: number;
  readonly port: number;
  readonly controllerPort: number;
  readonly securePort?: number;
  readonly certificatePort?: number;
  readonly proxies?: Wishes['proxies'];
  readonly registryPort: number;
}

const planFile = (dir: string) => join(dir, 'cluster.json');

export function readPlan(dir: string): Plan | undefined {
  return existsSync(planFile(dir)) ? (JSON.parse(readFileSync(planFile(dir), 'utf8')) as Plan) : undefined;
}

/** Ports may change between starts; the cluster's id and size may not. */
export async function makePlan(dir: string, wishes: Wishes, isRunning: boolean): Promise<Plan> {
  const { port, registryPort, secure } = wishes;
  const before = readPlan(dir);
  const nodes = wishes.nodes ?? before?.nodes ?? 1;
  checkPorts(port, nodes, registryPort);
  if (before && before.nodes !== nodes) {
    throw new UsageError(
      `${dir} holds a cluster of ${before.nodes}, not ${nodes}. Use another folder, or delete it.`,
    );
  }
  if (before && isRunning) {
    if (before.port === port && before.registryPort === registryPort && (before.securePort || !secure))
      return before;
    throw new UsageError(
      `The Kafka in ${dir} is running with other settings (port ${before.port}, registry port ${before.registryPort}). Stop it first.`,
    );
  }
  const plan = {
    clusterId: before?.clusterId ?? randomBytes(16).toString('base64url'),
    password: before?.password ?? randomBytes(16).toString('hex'),
    nodes,
    port,
    controllerPort: await freePorts(nodes),
    securePort: secure ? await freePorts(nodes) : undefined,
    certificatePort: secure ? await freePorts(nodes) : undefined,
    proxies: wishes.proxies,
    registryPort,
  };
  writeFileSync(`${planFile(dir)}.new`, JSON.stringify(plan, null, 2), { mode: 0o600 });
  renameSync(`${planFile(dir)}.new`, planFile(dir));
  return plan;
}

function checkPorts(port: number, nodes: number, registryPort: number): void {
  const wrong = [port, port + nodes - 1, registryPort].find(
    (n) => !Number.isInteger(n) || n < 1 || n > 65_535,
  );
  if (wrong !== undefined) throw new UsageError(`A port is a whole number from 1 to 65535, not ${wrong}.`);
  if (registryPort >= port && registryPort < port + nodes) {
    throw new UsageError(`The registry and a broker cannot both have port ${registryPort}.`);
  }
}
