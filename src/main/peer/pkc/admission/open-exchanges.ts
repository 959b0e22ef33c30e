import { LRUCache } from 'lru-cache';

/** pkc-js itself keeps this many open exchanges, and forgets the oldest beyond that. */
const MOST_EXCHANGES = 1_000;

interface Exchange<Request, Verdict> {
  signature: string;
  request: Request;
  stage: 'checking' | 'challenged' | 'answered';
  /** Settles when the board stops working on the exchange: with the verdict, or with nothing if there is none. */
  pause: PromiseWithResolvers<Verdict | undefined>;
}

/**
 * A board's exchanges that have no verdict yet, by id. Exchanges with the same signature carry the same publication.
 */
export class OpenExchanges<Request, Verdict> {
  /** Read with `peek`, so that the exchange opened first is evicted first. */
  readonly #open: LRUCache<string, Exchange<Request, Verdict>>;

  constructor(lifeMs: number) {
    this.#open = new LRUCache({
      max: MOST_EXCHANGES,
      // An expired exchange stays until `join` purges it, so that a late verdict still finds it.
      ttl: lifeMs,
      allowStale: true,
      // An exchange that is evicted, or replaced under a reused id, frees any repeat that waits for it.
      dispose: ({ pause }) => pause.resolve(undefined),
    });
  }

  /**
   * Gives the verdict of another exchange about the same publication, after waiting for it. If there is none, opens
   * `id`.
   */
  async join(id: string, signature: string, request: Request): Promise<Verdict | undefined> {
    for (let busy = this.#busyWith(signature); busy; busy = this.#busyWith(signature)) {
      const verdict = await busy.pause.promise;
      if (verdict) return verdict;
    }
    this.#open.purgeStale();
    this.#open.set(id, { signature, request, stage: 'checking', pause: Promise.withResolvers() });
    return undefined;
  }

  noteChallenge(id: string): void {
    const exchange = this.#open.peek(id);
    // An answer can arrive before the node has confirmed sending the challenge.
    if (exchange?.stage !== 'checking') return;
    exchange.stage = 'challenged';
    exchange.pause.resolve(undefined);
    exchange.pause = Promise.withResolvers();
  }

  noteAnswer(id: string): void {
    const exchange = this.#open.peek(id);
    if (exchange) exchange.stage = 'answered';
  }

  /** Returns the exchange's signature, if it was open. */
  close(id: string, verdict?: Verdict): string | undefined {
    const exchange = this.#open.peek(id);
    exchange?.pause.resolve(verdict);
    this.#open.delete(id);
    return exchange?.signature;
  }

  /** Closes the exchanges of this publication that wait for an answer, and returns their requests. */
  takeUnanswered(signature: string): Request[] {
    const waiting = [...this.#open]
      .reverse()
      .filter(([, each]) => each.signature === signature && each.stage === 'challenged');
    for (const [id] of waiting) this.close(id);
    return waiting.map(([, { request }]) => request);
  }

  #busyWith(signature: string): Exchange<Request, Verdict> | undefined {
    return [...this.#open.values()].findLast((each) => each.signature === signature && each.stage !== 'challenged');
  }
}
