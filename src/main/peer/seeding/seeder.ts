import pLimit from 'p-limit';
import { KuboApi } from '../ipfs/kubo/api';
import { TopicListeners } from '../wire/topic-listeners';
import { KeptBoard, SEED_HOLDS } from './kept-board';
import { SeededBoard, type SeedParts } from './seeded-board';

/** The boards that this node seeds. */
export class Seeder {
  readonly #parts: SeedParts;
  readonly #boards = new Map<string, SeededBoard>();
  readonly #changing = pLimit(1);

  constructor(parts: Omit<SeedParts, 'topics'>) {
    const { url, authorization } = parts.engine.rpc;
    this.#parts = { ...parts, topics: new TopicListeners(new KuboApi(url, authorization)) };
  }

  /** Seeds exactly these boards, and resolves once the files of all others are erased. */
  set(addresses: readonly string[]): Promise<void> {
    return this.#changing(async () => {
      const { engine } = this.#parts;
      for (const address of addresses)
        if (!this.#boards.has(address)) this.#boards.set(address, new SeededBoard(address, this.#parts));
      for (const [address, board] of this.#boards) {
        if (addresses.includes(address)) continue;
        this.#boards.delete(address);
        await board.remove();
      }
      // A board may have been taken off the list while this process was not running.
      const stored = new Set(engine.holds(SEED_HOLDS).map(({ holder }) => holder.split('/')[1] ?? ''));
      for (const address of stored) if (!this.#boards.has(address)) await new KeptBoard(engine, address, 0).dropAll();
    });
  }

  retryAll(): void {
    for (const board of this.#boards.values()) board.retry();
  }

  async stop(): Promise<void> {
    await this.#changing(() => Promise.all([...this.#boards.values()].map((board) => board.stop())));
  }
}
