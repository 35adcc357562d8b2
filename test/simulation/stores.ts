import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const SUFFIXES = ['', '-wal', '-shm'];
const PAGE = 16_384;

/** What can happen to the stores of a machine while their owners are down. */
export class Stores {
  #backups = new Map();

  constructor(chance) {
    this.chance = chance;
  }

  /** The paths of the stores called `name` in a data folder. */
  find(dataDir, name) {
    const dir = join(dataDir, 'stores');
    const paths = existsSync(dir) ? readdirSync(dir, { recursive: true }) : [];
    const isWanted = (path) => path.includes(`${name}.`) && path.endsWith('.db');
    return paths
      .filter(isWanted)
      .sort()
      .map((path) => join(dir, path));
  }

  backUp(path) {
    if (!this.#backups.has(path) || this.chance.oneIn(3)) this.#backups.set(path, readFileSync(path));
  }

  /** Returns what it did. */
  damage(path) {
    const { between, pick, weighted } = this.chance;
    const harm = weighted({ lost: 2, stale: 4, 'cut short': 1, 'page overwritten': 1, 'bit flipped': 3 });
    let bytes = readFileSync(path);
    for (const suffix of SUFFIXES) rmSync(path + suffix, { force: true });
    if (harm === 'lost' || bytes.length < PAGE) return 'lost';
    if (harm === 'stale') bytes = this.#backups.get(path) ?? bytes;
    if (harm === 'cut short') bytes = bytes.subarray(0, between(0, bytes.length - 1));
    if (harm === 'page overwritten') {
      const start = PAGE * between(0, Math.floor(bytes.length / PAGE) - 1);
      bytes.fill(pick([0, 0x55, 0xff]), start, start + PAGE);
    }
    if (harm === 'bit flipped') {
      // Most of a small store is empty, so look for a byte that holds something.
      let at = 0;
      for (let tries = 0; tries < 1000 && (at === 0 || bytes[at] === 0); tries++)
        at = between(0, bytes.length - 1);
      bytes[at] ^= 1 << between(0, 7);
    }
    writeFileSync(path, bytes);
    return harm;
  }
}
