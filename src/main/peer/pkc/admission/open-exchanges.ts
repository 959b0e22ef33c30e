/** pkc-js itself forgets the oldest exchange beyond so many. */
const MOST_EXCHANGES = 1_000;

interface Exchange<Request, Verdict> {
  signature: string;
  request: Request;
  openedAt: number;
  stage: 'checking' | 'challenged' | 'answered';
  /** Settles when the board stops working on the exchange: with the verdict, or with nothing if there is none. */
  pause: PromiseWithResolvers<Verdict | undefined>;
}

/** A board's exchanges that have no verdict yet, by id. Those with the same signature carry the same publication. */
export class OpenExchanges<Request, Verdict> {
  readonly #lifeMs: number;
  readonly #open = new Map<string, Exchange<Request, Verdict>>();

  constructor(lifeMs: number) {
    this.#lifeMs = lifeMs;
  }

  /** Waits while the board works on another exchange of the publication, and gives its verdict. With none, opens this one. */
  async join(id: string, signature: string, request: Request): Promise<Verdict | undefined> {
    for (let busy = this.#busyWith(signature); busy; busy = this.#busyWith(signature)) {
      const verdict = await busy.pause.promise;
      if (verdict) return verdict;
    }
    const openedAt = performance.now();
    for (const [other, exchange] of this.#open) {
      if (this.#open.size < MOST_EXCHANGES && openedAt - exchange.openedAt < this.#lifeMs) break;
      this.close(other);
    }
    // A poster may use one key for two publications, and nobody must be left waiting for the first.
    this.close(id);
    this.#open.set(id, { signature, request, openedAt, stage: 'checking', pause: Promise.withResolvers() });
    return undefined;
  }

  noteChallenge(id: string): void {
    const exchange = this.#open.get(id);
    // An answer can arrive before the node has confirmed sending the challenge.
    if (exchange?.stage !== 'checking') return;
    exchange.stage = 'challenged';
    exchange.pause.resolve(undefined);
    exchange.pause = Promise.withResolvers();
  }

  noteAnswer(id: string): void {
    const exchange = this.#open.get(id);
    if (exchange) exchange.stage = 'answered';
  }

  /** Returns the exchange's signature, if it was open. */
  close(id: string, verdict?: Verdict): string | undefined {
    const exchange = this.#open.get(id);
    this.#open.delete(id);
    exchange?.pause.resolve(verdict);
    return exchange?.signature;
  }

  /** Closes the exchanges of this publication that wait for an answer, and returns their requests. */
  takeUnanswered(signature: string): Request[] {
    const waiting = [...this.#open].filter(([, each]) => each.signature === signature && each.stage === 'challenged');
    for (const [id] of waiting) this.close(id);
    return waiting.map(([, { request }]) => request);
  }

  #busyWith(signature: string): Exchange<Request, Verdict> | undefined {
    return [...this.#open.values()].find((each) => each.signature === signature && each.stage !== 'challenged');
  }
}
