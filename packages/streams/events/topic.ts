import { HaltError, messageOf } from '../../domain/errors/index.js';
import { type Avro, Cursor } from '../avro/index.js';
import { type Encode, type LogRecord, type SchemaRegistry, UnavailableError } from '../log/index.js';
import type { Translate } from './resolution.js';

export interface Topic<T> {
  readonly name: string;
  /** What the key is, for the docs. */
  readonly key: string;
  readonly avro: Avro<T>;
  /** Of its records, where their names would clash with another topic's. Otherwise `lotstream`. */
  readonly namespace?: string;
  /** Set where order over the whole topic matters. The others share the log's partition count. */
  readonly isSinglePartition?: true;
  /** For ever, unless set. */
  readonly retentionMs?: number;
}

/** The Confluent wire format opens with a zero byte and the schema's id. */
const HEADER = 5;

export function schemaOf(topic: Topic<unknown>): string {
  return JSON.stringify({
    namespace: topic.namespace ?? 'lotstream',
    ...(topic.avro.schema(new Set()) as object),
  });
}

/**
 * For schemas/*.avsc. Two topics have different records named `Run`, and Java loads only one of a name. The registered
 * schemas keep that name, because a released reader would not know another: an alias works only on the reader's side.
 */
export function publishedSchemaOf(topic: Topic<unknown>): string {
  const schema = schemaOf(topic);
  if (topic.name !== 'fx.movements') return schema;
  return schema.replace('"name":"Run",', '"name":"RunRequested","aliases":["Run"],');
}

export async function encoderFor<T>(registry: SchemaRegistry, topic: Topic<T>): Promise<Encode<T>> {
  const id = await registry.register(topic.name, schemaOf(topic));
  const { avro } = topic;
  return (value, buffer, at) => {
    buffer[at] = 0;
    for (let i = 1; i < HEADER; i++) buffer[at + i] = id >>> (32 - 8 * i);
    const cursor = new Cursor(buffer, at + HEADER);
    avro.write(cursor, value, undefined);
    return cursor.at;
  };
}

/** Decodes one partition's records. One that cannot be decoded halts the reader: it is never skipped. */
export class Decoder<T> {
  /** By schema id; null where the schema is our own. */
  private readonly translations = new Map<number, Translate | null>();
  private readonly unusable = new Set<number>();

  constructor(
    private readonly registry: SchemaRegistry,
    private readonly topic: Topic<T>,
    private readonly partition: number,
  ) {}

  /** Fetches the schemas that these records name, so that decoding need not wait. False if one names none of use. */
  async prepare(records: readonly LogRecord[]): Promise<boolean> {
    const ids = idsIn(records);
    for (const id of ids) {
      if (id < 0 || this.translations.has(id)) continue;
      try {
        const [written, ours] = [await this.registry.schema(id), schemaOf(this.topic)];
        this.translations.set(
          id,
          written === ours ? null : (await import('./resolution.js')).translation(written, ours),
        );
      } catch (error) {
        if (error instanceof UnavailableError) throw error;
        // The halt waits until the reader gets there, so that the records before it are not held back.
        this.translations.set(id, () => {
          throw error;
        });
        this.unusable.add(id);
      }
    }
    return ![...ids].some((id) => id < 0 || this.unusable.has(id));
  }

  decode(record: LogRecord): T {
    try {
      const translate = this.translations.get(idOf(record));
      if (translate === undefined) throw new Error('it is not Avro in the Confluent wire format');
      const cursor = translate
        ? new Cursor(translate(record.value.subarray(HEADER)), 0)
        : new Cursor(record.bytes, record.valueAt + HEADER, record.valueEnd);
      const event = this.topic.avro.read(cursor);
      cursor.checkEnd();
      return event;
    } catch (error) {
      throw new HaltError(
        `${this.topic.name} partition ${this.partition} offset ${record.offset} cannot be decoded: ` +
          `${messageOf(error).replace(/\.$/, '')}. Nothing past it is read. If a newer lotstream wrote it, upgrade this one; if ` +
          'the registry lost its schemas, restore them; otherwise see "An event cannot be decoded" in docs/operations.md.',
        { cause: error },
      );
    }
  }
}

/** Whether it starts as the Confluent wire format does, and so as all that we write. */
export const isFramed = ({ bytes, valueAt, valueEnd }: LogRecord): boolean =>
  valueEnd - valueAt >= HEADER && bytes[valueAt] === 0;

function idOf(record: LogRecord): number {
  if (!isFramed(record)) return -1;
  let id = 0;
  for (let i = 1; i < HEADER; i++) id = 256 * id + (record.bytes[record.valueAt + i] ?? 0);
  return id;
}

function idsIn(records: readonly LogRecord[]): Set<number> {
  const ids = new Set<number>();
  let last;
  for (const record of records) {
    const id = idOf(record);
    if (id !== last) ids.add((last = id));
  }
  return ids;
}
