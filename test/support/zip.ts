import { crc32, deflateRawSync } from 'node:zlib';

function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([width, value]) => {
      const field = Buffer.alloc(width);
      field.writeUIntLE(value, 0, width);
      return field;
    }),
  );
}

/** A zip file of `{ path: content }`. The options make it lie, or use what we do not read. */
export function zipOf(files, { flags = 0x800, method = 8, declaredSize = undefined } = {}) {
  const bodies = [];
  const directory = [];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, content] = [Buffer.from(path), Buffer.from(text)];
    const packed = method === 8 ? deflateRawSync(content) : content;
    const shared = Buffer.concat([
      fields([2, 20], [2, flags], [2, method], [2, 0], [2, 33], [4, crc32(content)]),
      fields([4, packed.length], [4, declaredSize ?? content.length], [2, name.length], [2, 0]),
    ]);
    const body = Buffer.concat([fields([4, 0x04034b50]), shared, name, packed]);
    const tail = fields([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]);
    directory.push(Buffer.concat([fields([4, 0x02014b50], [2, 20]), shared, tail, name]));
    bodies.push(body);
    offset += body.length;
  }
  const [list, count] = [Buffer.concat(directory), directory.length];
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, list.length], [4, offset], [2, 0]);
  return Buffer.concat([...bodies, list, end]);
}
