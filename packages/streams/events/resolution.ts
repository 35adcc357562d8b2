/** Avro's schema resolution, by avsc. This file is loaded only when an event has another schema than ours. */
import avsc, { type Type, type types } from 'avsc';

export type Translate = (body: Buffer) => Buffer;

interface Scaled {
  readonly bytes: Buffer;
  readonly scale: number;
}

/** Avro itself would take the digits of a decimal of any scale, and so read 1000.00 as 0.001. */
class Decimal extends avsc.types.LogicalType {
  private readonly scale: number;

  constructor(schema: avsc.Schema, options?: object) {
    super(schema, options);
    this.scale = (schema as { scale?: number }).scale ?? 0;
  }

  override _fromValue = (bytes: Buffer): Scaled => ({ bytes, scale: this.scale });

  override _toValue({ bytes, scale }: Scaled): Buffer {
    if (scale === this.scale) return bytes;
    const written = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${bytes.toString('hex')}`));
    const [scaled, divisor] = [written * 10n ** BigInt(this.scale), 10n ** BigInt(scale)];
    if (scaled % divisor !== 0n) throw new Error(`a decimal has more than our ${this.scale} places`);
    const size = bytes.length + this.scale;
    const hex = BigInt.asUintN(8 * size, scaled / divisor).toString(16);
    const padded = Buffer.from(hex.padStart(2 * size, '0'), 'hex');
    let start = 0;
    while (start < size - 1 && padded.readInt16BE(start) === padded.readInt8(start + 1)) start++;
    return padded.subarray(start);
  }

  override _resolve(writer: Type) {
    return writer instanceof Decimal ? (value: Scaled) => value : undefined;
  }
}

const LOGICAL = /"(?:logicalType|scale)":\s*"?[\w-]+/g;

const logicalTypesOf = (schema: string) =>
  (schema.match(LOGICAL) ?? []).map((each) => each.replace(/\s/g, ''));

/** From the bytes that `written` gave to those that `ours` would have. Null if they are the same. */
export function translation(written: string, ours: string): Translate | null {
  const [theirs, mine] = [logicalTypesOf(written), logicalTypesOf(ours)];
  const scales = (list: string[]) => list.filter((each) => each.startsWith('"scale"'));
  const hasOneScale = new Set([...scales(theirs), ...scales(mine)]).size <= 1;
  const areScalesAlike = hasOneScale || scales(theirs).join() === scales(mine).join();
  const parse = (schema: string) =>
    avsc.Type.forSchema(JSON.parse(schema) as avsc.Schema, {
      wrapUnions: true,
      logicalTypes: hasOneScale ? {} : { decimal: Decimal },
    });
  const [writer, reader] = [parse(written), parse(ours)];
  // A registry may hand our own schema back in other spelling.
  if (areScalesAlike && reader.equals(writer)) return null;
  try {
    const resolver = reader.createResolver(writer);
    return (body) => reader.toBuffer(reader.fromBuffer(body, resolver));
  } catch {
    // avsc refuses a whole schema for one new symbol or branch. Avro refuses only the events that use it.
    return (body) => reader.toBuffer(project(writer.fromBuffer(body), writer, reader));
  }
}

const isUnion = (type: Type): type is types.WrappedUnionType => avsc.Type.isType(type, 'union');

const shortName = (name: string | undefined) => name?.split('.').at(-1);

function matches(writer: Type, reader: Type): boolean {
  if (writer.name !== undefined)
    return [reader.name, ...(reader.aliases ?? [])].some(
      (name) => shortName(name) === shortName(writer.name),
    );
  return writer.typeName === reader.typeName || (writer.typeName === 'int' && reader.typeName === 'long');
}

function project(value: unknown, writer: Type, reader: Type): unknown {
  if (isUnion(writer)) {
    const [name, inner] = Object.entries(value ?? { null: null })[0] ?? [];
    const branch = writer.types.find(({ branchName }) => branchName === name);
    if (branch) return project(inner, branch, reader);
  }
  const target = (isUnion(reader) ? reader.types : [reader]).find((type) => matches(writer, type));
  if (!target) throw new Error(`it holds a ${writer.branchName}, which this lotstream does not know there`);
  const projected = projectAlike(value, writer, target);
  return isUnion(reader) && projected !== null ? { [String(target.branchName)]: projected } : projected;
}

function projectAlike(value: unknown, writer: Type, reader: Type): unknown {
  const { RecordType, EnumType, ArrayType, MapType } = avsc.types;
  if (reader instanceof RecordType && writer instanceof RecordType) {
    const fields = reader.fields.map((field) => {
      const source = writer.fields.find(({ name }) => name === field.name);
      const found: unknown = source
        ? project((value as Record<string, unknown>)[field.name], source.type, field.type)
        : field.defaultValue();
      if (found === undefined) throw new Error(`it lacks the field ${field.name}`);
      return [field.name, found];
    });
    return Object.fromEntries(fields);
  }
  if (reader instanceof EnumType && !reader.symbols.includes(value as string)) {
    const fallback = (reader as { default?: string }).default;
    if (fallback === undefined)
      throw new Error(`${reader.name} has a symbol ${value as string}, which this lotstream does not know`);
    return fallback;
  }
  if (reader instanceof ArrayType && writer instanceof ArrayType)
    return (value as unknown[]).map((item) => project(item, writer.itemsType, reader.itemsType));
  if (reader instanceof MapType && writer instanceof MapType) {
    const [from, to] = [writer, reader].map((map) => (map as Type as { valuesType?: Type }).valuesType) as [
      Type,
      Type,
    ];
    return Object.fromEntries(
      Object.entries(value as object).map(([key, item]) => [key, project(item, from, to)]),
    );
  }
  return value;
}
