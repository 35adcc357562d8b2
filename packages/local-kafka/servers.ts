import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Daemon } from './daemon.js';
import { type Jars, runTool } from './jars.js';
import type { Plan } from './plan.js';
import { HOST, brokerAnswers, registryAnswers } from './ports.js';

export const USERNAME = 'lotstream';

/** A broker by its node id, counted from 1, or the schema registry. */
export type ServerName = number | 'registry';

export interface Server {
  readonly name: ServerName;
  readonly daemon: Daemon;
  readonly ports: readonly number[];
  start(jars: Jars): Promise<void>;
  readonly answers: () => Promise<boolean>;
}

export const registryUrl = (plan: Plan): string => `http://${HOST}:${plan.registryPort}/apis/ccompat/v6`;

export const addresses = (firstPort: number, { nodes }: Plan): string[] =>
  Array.from({ length: nodes }, (_, i) => `${HOST}:${firstPort + i}`);

export function serversOf(dir: string, plan: Plan): Server[] {
  return [...Array.from({ length: plan.nodes }, (_, i) => broker(dir, plan, i + 1)), registry(dir, plan)];
}

/** Starts in half the time, at some cost in top speed. */
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

function registry(dir: string, plan: Plan): Server {
  const daemon = new Daemon('schema registry', join(dir, 'registry'));
  return {
    name: 'registry',
    daemon,
    ports: [plan.registryPort],
    answers: () => registryAnswers(registryUrl(plan)),
    start: ({ registryJar }) =>
      daemon.start([
        '-Xmx256m',
        ...QUICK_START,
        `-Dquarkus.http.host=${HOST}`,
        `-Dquarkus.http.port=${plan.registryPort}`,
        // By default it keeps schemas in memory, and topics are unreadable once their ids are forgotten.
        '-Dquarkus.datasource.jdbc.url=jdbc:h2:file:./data;WRITE_DELAY=0',
        ...['-jar', registryJar],
      ]),
  };
}

function broker(dir: string, plan: Plan, node: number): Server {
  const folder = join(dir, `broker-${node}`);
  const daemon = new Daemon(plan.nodes > 1 ? `Kafka broker ${node}` : 'Kafka broker', folder);
  const listeners = {
    PLAINTEXT: plan.port + node - 1,
    CONTROLLER: plan.controllerPort + node - 1,
    ...(plan.securePort && { SASL_SSL: plan.securePort + node - 1 }),
    ...(plan.certificatePort && { SSL: plan.certificatePort + node - 1 }),
  };
  return {
    name: node,
    daemon,
    ports: Object.values(listeners),
    answers: () => brokerAnswers(listeners.PLAINTEXT),
    async start({ brokerClassPath }) {
      mkdirSync(folder, { recursive: true });
      const lines = Object.entries(properties(plan, node, listeners)).map(
        ([key, value]) => `${key}=${value}\n`,
      );
      writeFileSync(join(folder, 'server.properties'), lines.join(''), { mode: 0o600 });
      const java = ['-Dorg.apache.logging.log4j.level=WARN', '-cp', brokerClassPath];
      if (!existsSync(join(folder, 'data/meta.properties'))) {
        const users = [256, 512].map(
          (bits) => `--add-scram=SCRAM-SHA-${bits}=[name=${USERNAME},password=${plan.password}]`,
        );
        const format = ['format', `--cluster-id=${plan.clusterId}`, '--config=server.properties', ...users];
        await runTool('java', [...QUICK_START, ...java, 'kafka.tools.StorageTool', ...format], folder);
      }
      const size = plan.nodes > 1 ? ['-Xmx384m', ...QUICK_START] : ['-Xmx768m'];
      await daemon.start([...size, ...java, 'kafka.Kafka', 'server.properties']);
    },
  };
}

const urls = (listeners: Record<string, number>) =>
  Object.entries(listeners)
    .map(([name, port]) => `${name}://${HOST}:${port}`)
    .join();

function properties(
  plan: Plan,
  node: number,
  listeners: Record<string, number>,
): Record<string, string | number> {
  const majority = Math.floor(plan.nodes / 2) + 1;
  return {
    'process.roles': 'broker,controller',
    'node.id': node,
    'controller.quorum.voters': addresses((plan.proxies ?? plan).controllerPort, plan)
      .map((address, i) => `${i + 1}@${address}`)
      .join(),
    listeners: urls(listeners),
    ...(plan.proxies && {
      'advertised.listeners': urls({
        ...listeners,
        PLAINTEXT: plan.proxies.port + node - 1,
        CONTROLLER: plan.proxies.controllerPort + node - 1,
      }),
    }),
    'listener.security.protocol.map': 'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,SASL_SSL:SASL_SSL,SSL:SSL',
    'controller.listener.names': 'CONTROLLER',
    'log.dirs': 'data',
    'auto.create.topics.enable': 'false',
    'min.insync.replicas': majority,
    'offsets.topic.replication.factor': plan.nodes,
    'offsets.topic.num.partitions': 2,
    'transaction.state.log.replication.factor': plan.nodes,
    'transaction.state.log.min.isr': majority,
    'transaction.state.log.num.partitions': 2,
    // Shorter waits than in production, so that trying out a failure takes seconds.
    'transaction.abort.timed.out.transaction.cleanup.interval.ms': 1000,
    'group.initial.rebalance.delay.ms': 0,
    'group.min.session.timeout.ms': 1000,
    'broker.session.timeout.ms': 3000,
    'broker.heartbeat.interval.ms': 500,
    // The last of three brokers to stop has no controller left to take its leave of.
    'controlled.shutdown.enable': String(plan.nodes === 1),
    ...(plan.securePort && security(plan)),
  };
}

function security({ password }: Plan): Record<string, string> {
  const login = 'org.apache.kafka.common.security';
  return {
    // ACLs can be tried out on the secure listener. What has none stays open.
    'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
    'allow.everyone.if.no.acl.found': 'true',
    'super.users': 'User:ANONYMOUS',
    'ssl.keystore.type': 'PKCS12',
    'ssl.keystore.location': '../keystore.p12',
    'ssl.keystore.password': password,
    // The brokers' own certificate is the one that a client must show.
    'listener.name.ssl.ssl.client.auth': 'required',
    'listener.name.ssl.ssl.truststore.type': 'PEM',
    'listener.name.ssl.ssl.truststore.location': '../ca.pem',
    'sasl.enabled.mechanisms': 'PLAIN,SCRAM-SHA-256,SCRAM-SHA-512,OAUTHBEARER',
    // Kafka's own validator, which takes an unsigned JWT that has not expired.
    'listener.name.sasl_ssl.oauthbearer.sasl.jaas.config': `${login}.oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker";`,
    'listener.name.sasl_ssl.oauthbearer.connections.max.reauth.ms': '3600000',
    'listener.name.sasl_ssl.plain.sasl.jaas.config': `${login}.plain.PlainLoginModule required user_${USERNAME}="${password}";`,
    'listener.name.sasl_ssl.scram-sha-256.sasl.jaas.config': `${login}.scram.ScramLoginModule required;`,
    'listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config': `${login}.scram.ScramLoginModule required;`,
  };
}

/** The path of the brokers' self-signed certificate, made on first use. */
export async function certificate(dir: string, { password }: Plan): Promise<string> {
  const path = join(dir, 'ca.pem');
  if (!existsSync(path)) {
    const store = ['-keystore', 'keystore.p12', '-storepass', password, '-alias', 'broker'];
    const subject = ['-dname', 'CN=lotstream local Kafka', '-ext', `san=ip:${HOST}`, '-validity', '3650'];
    rmSync(join(dir, 'keystore.p12'), { force: true });
    await runTool('keytool', ['-genkeypair', '-keyalg', 'EC', ...subject, ...store], dir);
    await runTool('keytool', ['-exportcert', '-rfc', '-file', 'ca.pem', ...store], dir);
  }
  return path;
}
