import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';

export type OpenLimits = Record<'openTransfers' | 'transfersPerHost' | 'rateSeconds', number>;

interface Transfer {
  host: string | undefined;
  isMoving: boolean;
  /** Set once it has run for so long that it must make way when every place is taken. */
  isOld: boolean;
  ousted: AbortController;
  start(): void;
}

/** Bounds how many transfers are open, since each may last for hours. The newest of those that wait goes first. */
export class OpenTransfers {
  readonly #limits: OpenLimits;
  readonly #open = new Set<Transfer>();
  readonly #waiting: Transfer[] = [];

  constructor(limits: OpenLimits = LIMITS) {
    this.#limits = limits;
  }

  /** `work` calls `onMoving` once bytes come. Only then does it count against its host, so dead links hold up none. */
  async run<T>(host: string | undefined, work: (ousted: AbortSignal, onMoving: () => void) => Promise<T>): Promise<T> {
    const { promise: started, resolve: start } = Promise.withResolvers<void>();
    const transfer: Transfer = { host, isMoving: false, isOld: false, ousted: new AbortController(), start };
    this.#waiting.push(transfer);
    this.#admit();
    await started;
    const ageing = setTimeout(() => {
      transfer.isOld = true;
      this.#admit();
    }, this.#limits.rateSeconds * 1000).unref();
    try {
      return await work(transfer.ousted.signal, () => (transfer.isMoving = true));
    } finally {
      clearTimeout(ageing);
      this.#open.delete(transfer);
      this.#admit();
    }
  }

  #admit(): void {
    const { openTransfers, transfersPerHost } = this.#limits;
    const moving = Map.groupBy(this.#open, ({ host, isMoving }) => (isMoving ? host : undefined));
    const hasRoom = ({ host }: Transfer): boolean => !host || (moving.get(host)?.length ?? 0) < transfersPerHost;
    for (let next = this.#waiting.findLast(hasRoom); next; next = this.#waiting.findLast(hasRoom)) {
      if (this.#open.size >= openTransfers) return this.#oustOldest();
      this.#waiting.splice(this.#waiting.lastIndexOf(next), 1);
      this.#open.add(next);
      next.start();
      // The transfer that begins takes the place of one that has ended, though it has yet to move.
      if (next.host) moving.get(next.host)?.push(next);
    }
  }

  #oustOldest(): void {
    const [oldest] = this.#open;
    if (!oldest?.isOld) return;
    oldest.ousted.abort(new FiveleafError('unreachable', 'The download made way for others. Try it again to go on.'));
  }
}
