import pLimit, { type LimitFunction } from 'p-limit';

/** One `pLimit(1)` for each key: jobs that share a key run one after another, whether or not the earlier ones fail. */
export class Turns {
  readonly #queues = new Map<string, { run: LimitFunction; jobs: number }>();

  async take<T>(key: string, job: () => Promise<T>): Promise<T> {
    const queue = this.#queues.get(key) ?? { run: pLimit(1), jobs: 0 };
    this.#queues.set(key, queue);
    queue.jobs++;
    try {
      return await queue.run(job);
    } finally {
      if (--queue.jobs === 0) this.#queues.delete(key);
    }
  }
}
