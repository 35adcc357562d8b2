import { LotstreamError } from '../../../domain/errors/index.js';
import { type SchemaRegistry, UnknownSchemaError } from '../log.js';
import type { Names } from './names.js';
import type { RegistryClient } from './registry-client.js';
import { retry } from './retry.js';

const OPEN_PATIENCE_MS = 2_000;
/** A registry that is still loading, or a replica that lags, denies a schema that it has. */
const UNKNOWN_ID_MS = 5_000;

export class ConfluentRegistry implements SchemaRegistry {
  private readonly ids = new Map<string, number>();
  private readonly schemas = new Map<number, string>();
  /** Ids that have been waited for in vain. They are still asked for, but only once each time. */
  private readonly unknown = new Set<number>();

  constructor(
    private readonly client: RegistryClient,
    private readonly names: Names,
  ) {}

  async connect(): Promise<void> {
    const { client } = this;
    // One who may only read schemas by id is forbidden the list, but has been heard.
    const subjects = await client.ask(
      client.api.Subject.all,
      {},
      { 403: [], 404: undefined },
      OPEN_PATIENCE_MS,
    );
    if (!Array.isArray(subjects)) {
      throw new LotstreamError(
        `${client.title} does not answer as a Confluent-compatible registry. Check its path.`,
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
    const patienceMs = this.unknown.has(id) ? 0 : Math.min(UNKNOWN_ID_MS, this.client.patienceMs);
    const schema =
      this.schemas.get(id) ??
      (await retry(
        () => this.lookUp(id),
        (error) => error instanceof UnknownSchemaError,
        patienceMs,
      ));
    this.schemas.set(id, schema);
    return schema;
  }

  close(): void {
    this.client.close();
  }

  private async lookUp(id: number): Promise<string> {
    const { client } = this;
    const schema = field(await client.ask(client.api.Schema.find, { id }, { 404: {} }), 'schema');
    if (typeof schema === 'string') return schema;
    this.unknown.add(id);
    throw new UnknownSchemaError(
      `${client.title} has no schema with id ${id}. Use the registry that these topics were written with, or restore it.`,
      id,
    );
  }

  private async idOf(subject: string, schema: string): Promise<number> {
    const { client } = this;
    const { Subject } = client.api;
    const request = { subject, body: { schema } };
    // Status 409 means incompatible, but may also mean that another process made the subject just now.
    for (let tries = 0; tries < 3; tries++) {
      const known = field(await client.ask(Subject.registered, request, { 404: {} }), 'id');
      if (typeof known === 'number') return known;
      const isNewSubject = !(await client.ask(Subject.latestVersion, { subject }, { 404: false }));
      const id = field(await client.ask(Subject.register, request, { 409: {} }), 'id');
      if (typeof id !== 'number') continue;
      if (isNewSubject) await this.demandCompatibility(subject);
      return id;
    }
    throw new LotstreamError(
      `${client.title} refuses our schema for ${subject}: it is not compatible with the one there.`,
    );
  }

  /** The log is kept for ever, so a new version must read all earlier ones. A level set for the subject itself stays. */
  private async demandCompatibility(subject: string): Promise<void> {
    const { client } = this;
    const { config, updateConfig } = client.api.Subject;
    const levelOf = async (request: object) =>
      field(await client.ask(config, request, { 403: {}, 404: {} }), 'compatibilityLevel') ?? 'NONE';
    // For a subject without a level, Confluent's registry answers 404 and Apicurio NONE.
    if ((await levelOf({ subject })) !== 'NONE') return;
    const inherited = await levelOf({ subject, defaultToGlobal: true });
    const isFull = inherited === 'FULL' || inherited === 'FULL_TRANSITIVE';
    const compatibility = isFull ? 'FULL_TRANSITIVE' : 'BACKWARD_TRANSITIVE';
    await client.ask(updateConfig, { subject, body: { compatibility } }, { 403: {}, 409: {} });
  }
}

const field = (body: unknown, name: string) => (body as Partial<Record<string, unknown>> | null)?.[name];
