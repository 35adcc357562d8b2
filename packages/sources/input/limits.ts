const MiB = 2 ** 20;
const GiB = 2 ** 30;

export interface InputLimits {
  /** A file as it lies on disk. */
  readonly fileBytes: number;
  /** What comes through a pipe, which is held in memory because it can be read only once. */
  readonly pipeBytes: number;
  /** All that a gzip or zip file unpacks to. */
  readonly unpackedBytes: number;
  /** Unpacked bytes per packed byte. Stops a bomb long before `unpackedBytes` would. */
  readonly packingRatio: number;
  /** Entries of a zip file. */
  readonly members: number;
  /** A file of bank statements, unpacked, which is held in memory until its balances are proved. */
  readonly statementBytes: number;
}

export const DEFAULT_LIMITS: InputLimits = {
  fileBytes: 16 * GiB,
  pipeBytes: 256 * MiB,
  unpackedBytes: 16 * GiB,
  packingRatio: 500,
  members: 10_000,
  statementBytes: 128 * MiB,
};

/** A small file can do no harm, however well it packs. */
const ANY_RATIO_BYTES = 64 * MiB;

/** Why a file of `packed` bytes may not unpack to `unpacked`, or null if it may. */
export function overUnpackedLimit(packed: number, unpacked: number, limits: InputLimits): string | null {
  if (unpacked > limits.unpackedBytes) {
    return `unpacks to more than the limit of ${describeSize(limits.unpackedBytes)}`;
  }
  if (unpacked > ANY_RATIO_BYTES && unpacked > packed * limits.packingRatio) {
    return `unpacks to more than the limit of ${limits.packingRatio} times its size`;
  }
  return null;
}

export function describeSize(bytes: number): string {
  if (bytes % GiB === 0) return `${bytes / GiB} GiB`;
  return bytes % MiB === 0 ? `${bytes / MiB} MiB` : `${bytes} bytes`;
}
