import { createRequire } from 'node:module';
import type {
  SchemaRegistryAPIClient,
  SchemaRegistryAPIClientArgs,
} from '@kafkajs/confluent-schema-registry/dist/api/index.js';
import { HaltError, LotstreamError, UsageError, messageOf } from '../../../domain/errors/index.js';
import { type SchemaRegistry, UnavailableError } from '../log.js';
import type { Names } from './names.js';
import { retry } from './retry.js';

/**
 * The client's HTTP layer. The class above it gives schemas back without their logical types, and will not register
 * under a subject whose compatibility an operator has chosen.
 */
const { default: createClient } = createRequire(import.meta.url)(
  '@kafkajs/confluent-schema-registry/dist/api',
) as {
  default: (options: SchemaRegistryAPIClientArgs) => SchemaRegistryAPIClient;
};

const REQUEST_MS = 8_000;
const OPEN_PATIENCE_MS = 2_000;

type Call = SchemaRegistryAPIClient['Subject']['all'];

const statusOf = (error: unknown) => (error as { status?: number }).status ?? 400;

/** The client reports a failed connection and a timeout as status 400. */
const isPassing = (error: unknown) => [400, 408, 429].includes(statusOf(error)) || statusOf(error) >= 500;

export class ConfluentRegistry implements SchemaRegistry {
  private readonly client: SchemaRegistryAPIClient;
  private readonly ids = new Map<string, number>();
  private readonly schemas = new Map<number, string>();
  private readonly title: string;

  constructor(
    address: string,
    auth: { username: string; password: string } | undefined,
    private readonly names: Names,
    private readonly patienceMs: number,
  ) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
      throw new UsageError(
        "The schema registry's address must be an http:// or https:// URL, without credentials.",
      );
    }
    const host = url.href.replace(/\/+$/, '');
    this.title = `The schema registry at ${host}`;
    this.client = createClient({ host, auth, clientId: 'lotstream', retry: { retries: 0 } });
  }

  async connect(): Promise<void> {
    // One who may only read schemas by id is forbidden the list, but has been heard.
    const subjects = await this.ask(
      this.client.Subject.all,
      {},
      { 403: [], 404: undefined },
      OPEN_PATIENCE_MS,
    );
    if (!Array.isArray(subjects)) {
      throw new LotstreamError(
        `${this.title} does not answer as a Confluent-compatible registry. Check its path.`,
      );
    }
  }

  async register(topic: string, schema: string): Promise<number> {
    const subject = this.names.subject(topic);
    const id = this.ids.get(`${subject} ${schema}`) ?? (await this.idOf(subject, schema));
    this.ids.set(`${subject} ${schema}`, id);
    return id;
  }

  async schema(id: number): Promise<string> {
    const schema =
      this.schemas.get(id) ?? field(await this.ask(this.client.Schema.find, { id }, { 404: {} }), 'schema');
    if (typeof schema !== 'string') {
      throw new HaltError(
        `${this.title} has no schema with id ${id}. Use the registry that these topics were written with, or restore it.`,
      );
    }
    this.schemas.set(id, schema);
    return schema;
  }

  private async idOf(subject: string, schema: string): Promise<number> {
    const { Subject } = this.client;
    const request = { subject, body: { schema } };
    // Status 409 means incompatible, but may also mean that another process made the subject just now.
    for (let tries = 0; tries < 3; tries++) {
      const known = field(await this.ask(Subject.registered, request, { 404: {} }), 'id');
      if (typeof known === 'number') return known;
      const isNewSubject = !(await this.ask(Subject.latestVersion, { subject }, { 404: false }));
      const id = field(await this.ask(Subject.register, request, { 409: {} }), 'id');
      if (typeof id !== 'number') continue;
      if (isNewSubject) await this.demandCompatibility(subject);
      return id;
    }
    throw new LotstreamError(
      `${this.title} refuses our schema for ${subject}: it is not compatible with the one there.`,
    );
  }

  /** Confluent's registry checks new versions by default, but Apicurio checks nothing until it is told to. */
  private async demandCompatibility(subject: string): Promise<void> {
    const { config, updateConfig } = this.client.Subject;
    const rule = await this.ask(config, { subject }, { 403: {}, 404: {} });
    if (field(rule, 'compatibilityLevel') !== 'NONE') return;
    await this.ask(updateConfig, { subject, body: { compatibility: 'BACKWARD' } }, { 403: {}, 409: {} });
  }

  /** The response's body, or what `instead` has for its status. Errors keep no cause, which could hold a password. */
  private async ask(
    call: Call,
    request: object,
    instead: Record<number, unknown>,
    patienceMs = this.patienceMs,
  ): Promise<unknown> {
    try {
      return (
        await retry(() => inTime(call({ ...request, timeout: REQUEST_MS + 500 })), isPassing, patienceMs)
      ).data();
    } catch (error) {
      const status = statusOf(error);
      if (status in instead) return instead[status];
      if (status === 401)
        throw new LotstreamError(`${this.title} refused the login. Check its user name and password.`);
      const said = messageOf(error)
        .replace(/^lotstream - (Error, status \d+:? ?)?/, '')
        .slice(0, 300);
      if (isPassing(error))
        throw new UnavailableError(`${this.title} is not reachable (${said || `status ${status}`}).`);
      throw new LotstreamError(`${this.title} refused a request with status ${status}. ${said}`);
    }
  }
}

const field = (body: unknown, name: string) => (body as Partial<Record<string, unknown>> | null)?.[name];

/** The client's own timeout frees the socket, but never fires if the server dies in the middle of an answer. */
function inTime<T>(answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${REQUEST_MS / 1000} s`)), REQUEST_MS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
