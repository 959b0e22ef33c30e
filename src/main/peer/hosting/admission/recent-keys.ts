/** A set that forgets each key after a while. */
export class RecentKeys {
  readonly #lifeMs: number;
  /** When each key is forgotten, soonest first. */
  readonly #ends = new Map<string, number>();

  constructor(lifeMs: number) {
    this.#lifeMs = lifeMs;
  }

  add(key: string): void {
    const now = performance.now();
    for (const [other, end] of this.#ends) {
      if (end > now) break;
      this.#ends.delete(other);
    }
    this.#ends.delete(key);
    this.#ends.set(key, now + this.#lifeMs);
  }

  has(key: string): boolean {
    return (this.#ends.get(key) ?? 0) > performance.now();
  }
}
