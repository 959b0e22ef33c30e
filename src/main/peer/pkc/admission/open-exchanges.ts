/** A request takes about this much memory, however small it is. */
const LEAST_BYTES = 8 * 1024;

/** Who opened an exchange, as far as the board can tell. */
export interface Opener {
  /** The node that the request came from. */
  sender: string | undefined;
  author: string;
  hasPosted(): boolean;
  /** The size of the request. */
  bytes: number;
}

export interface ExchangeLimits<Request> {
  lifeMs: number;
  mostBytes: number;
  describe(request: Request): Opener;
  /** Called for an exchange that has expired or been evicted. */
  onDropped(id: string): void;
}

interface Exchange<Request, Verdict> extends Opener {
  id: string;
  signature: string;
  request: Request;
  openedAt: number;
  isKnown?: boolean;
  stage: 'checking' | 'challenged' | 'answered';
  /** Settles when the board stops working on the exchange: with the verdict, or with nothing if there is none. */
  pause: PromiseWithResolvers<Verdict | undefined>;
}

function largestGroup<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[] {
  return [...Map.groupBy(items, keyOf).values()].reduce((a, b) => (b.length > a.length ? b : a), []);
}

/**
 * A board's exchanges that have no verdict yet, by id. Exchanges with the same signature carry the same publication.
 */
export class OpenExchanges<Request, Verdict> {
  readonly #limits: ExchangeLimits<Request>;
  /** In the order of opening. */
  readonly #open = new Map<string, Exchange<Request, Verdict>>();
  #bytes = 0;

  constructor(limits: ExchangeLimits<Request>) {
    this.#limits = limits;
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
    this.close(id);
    const opener = this.#limits.describe(request);
    const [bytes, openedAt] = [Math.max(opener.bytes, LEAST_BYTES), performance.now()];
    this.#makeRoom(bytes);
    const pause = Promise.withResolvers<Verdict | undefined>();
    this.#open.set(id, { ...opener, id, signature, request, bytes, openedAt, stage: 'checking', pause });
    this.#bytes += bytes;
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

  /** Returns the exchange's signature, if it was open. A repeat that waits for it goes on. */
  close(id: string, verdict?: Verdict): string | undefined {
    const exchange = this.#open.get(id);
    exchange?.pause.resolve(verdict);
    this.#open.delete(id);
    this.#bytes -= exchange?.bytes ?? 0;
    return exchange?.signature;
  }

  /** Closes the exchanges of this publication that wait for an answer, and returns their requests. */
  takeUnanswered(signature: string): Request[] {
    const waiting = this.#unanswered().filter((each) => each.signature === signature);
    for (const { id } of waiting) this.close(id);
    return waiting.map(({ request }) => request);
  }

  #unanswered(): Exchange<Request, Verdict>[] {
    return [...this.#open.values()].filter(({ stage }) => stage === 'challenged');
  }

  #makeRoom(bytes: number): void {
    const { lifeMs, mostBytes } = this.#limits;
    for (const { id, openedAt } of this.#open.values()) {
      if (performance.now() - openedAt < lifeMs) break;
      this.#drop(id);
    }
    while (this.#bytes + bytes > mostBytes) {
      const flooder = this.#findFlooder();
      // The others are being worked on, and end by themselves.
      if (flooder === undefined) return;
      this.#drop(flooder);
    }
  }

  /**
   * The busiest node's exchanges go first, and among them its busiest key's, or else those of keys with no history. Of
   * these the middle one goes: that spares all from before a flood, and gives one from during it time for an answer.
   */
  #findFlooder(): string | undefined {
    const ofSender = largestGroup(this.#unanswered(), ({ sender }) => sender);
    const ofAuthor = largestGroup(ofSender, ({ author }) => author);
    // A poster whose messages get lost opens a few exchanges for one post.
    const isOneKey =
      new Set(ofAuthor.map(({ signature }) => signature)).size > 1 || ofAuthor.length * 2 > ofSender.length;
    const strangers = isOneKey ? ofAuthor : ofSender.filter((each) => !(each.isKnown ??= each.hasPosted()));
    const suspects = strangers.length > 0 ? strangers : ofSender;
    return suspects[Math.floor(suspects.length / 2)]?.id;
  }

  #drop(id: string): void {
    this.close(id);
    this.#limits.onDropped(id);
  }

  #busyWith(signature: string): Exchange<Request, Verdict> | undefined {
    return [...this.#open.values()].find((each) => each.signature === signature && each.stage !== 'challenged');
  }
}
