/** Kafka's "flexible" encoding (KIP-482), which kafkajs predates: compact strings and arrays, and tagged fields. */
import { type Broker, Encoder, createErrorFromCode, send } from './kafkajs.js';

export const NO_TAGS = Buffer.of(0);

function length(count: number): Buffer {
  const bytes = [];
  let rest = count + 1;
  for (; rest > 0x7f; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  return Buffer.from([...bytes, rest]);
}

export const compactString = (text: string): Buffer =>
  Buffer.concat([length(Buffer.byteLength(text)), Buffer.from(text)]);

export const compactArray = <T>(items: readonly T[], encode: (item: T) => Buffer[]): Buffer =>
  Buffer.concat([length(items.length), ...items.flatMap(encode)]);

/** Reads a response field by field, in either encoding. */
export class Fields {
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly isFlexible: boolean,
  ) {}

  take = (size: number): Buffer => this.bytes.subarray(this.at, (this.at += size));
  int16 = (): number => this.take(2).readInt16BE();
  int32 = (): number => this.take(4).readInt32BE();
  int64 = (): bigint => this.take(8).readBigInt64BE();
  string = (): string => String(this.take(Math.max(0, this.isFlexible ? this.varint() - 1 : this.int16())));

  array<T>(read: () => T): T[] {
    return Array.from({ length: this.isFlexible ? this.varint() - 1 : this.int32() }, read);
  }

  structs<T>(read: () => T): T[] {
    return this.array(() => {
      const struct = read();
      this.skipTags();
      return struct;
    });
  }

  skipTags(): void {
    for (let left = this.isFlexible ? this.varint() : 0; left > 0; left--) {
      this.varint();
      this.take(this.varint());
    }
  }

  checkErrorCode(): void {
    const code = this.int16();
    if (code !== 0) throw createErrorFromCode(code);
  }

  private varint(): number {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = this.take(1).readUInt8();
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }
}

export interface Api {
  readonly apiName: string;
  readonly apiKey: number;
  readonly apiVersion: number;
}

export const supports = (broker: Broker, { apiKey, apiVersion }: Api): boolean =>
  (broker.versions[apiKey]?.maxVersion ?? -1) >= apiVersion;

/** Resolves to the response, past its header and its throttle time. */
export async function sendFlexible(broker: Broker, api: Api, body: readonly Buffer[]): Promise<Fields> {
  // The first tags end the header, which kafkajs has written in the older form.
  const encode = () => new Encoder().writeBuffer(Buffer.concat([NO_TAGS, ...body, NO_TAGS]));
  const response = new Fields(await send(broker, { ...api, encode }), true);
  response.skipTags();
  response.int32();
  return response;
}
