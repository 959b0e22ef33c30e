/** Runs the jobs that share a key one after another, whether or not the earlier ones fail. */
export class Turns {
  readonly #last = new Map<string, Promise<void>>();

  async take(key: string, job: () => Promise<void>): Promise<void> {
    const turn = (this.#last.get(key) ?? Promise.resolve()).then(job, job);
    this.#last.set(key, turn);
    try {
      await turn;
    } finally {
      if (this.#last.get(key) === turn) this.#last.delete(key);
    }
  }
}
