const MOST_KEYS = 8;

/** A few results that hold for as long as what they were worked out from stays at one version. */
export class VersionedCache<T> {
  private version = '';
  private readonly values = new Map<string, T>();

  /** A promise that is rejected is not kept. */
  get(version: string, key: string, compute: () => T): T {
    const { values } = this;
    const known = version === this.version ? values.get(key) : undefined;
    if (known !== undefined) return known;
    if (version !== this.version || values.size >= MOST_KEYS) values.clear();
    this.version = version;
    const value = compute();
    values.set(key, value);
    if (value instanceof Promise) value.catch(() => values.delete(key));
    return value;
  }
}
