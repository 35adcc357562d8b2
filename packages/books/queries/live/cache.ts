const MOST_KEYS = 8;

/** A few results that hold for as long as what they were worked out from stays at one version. */
export class VersionedCache<T> {
  private version = '';
  private readonly values = new Map<string, T>();

  get(version: string, key: string, compute: () => T): T {
    const isFull = this.values.size >= MOST_KEYS && !this.values.has(key);
    if (version !== this.version || isFull) this.clear();
    this.version = version;
    const value = this.values.get(key) ?? compute();
    this.values.set(key, value);
    return value;
  }

  clear(): void {
    this.values.clear();
  }
}
