import pLimit, { type LimitFunction } from 'p-limit';
import { parseFileLink } from '#shared/links/file-link';
import { messageOf, toProblem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Log } from '#common/disk/log';
import { whilePeersSend } from '../ipfs/content/watch-peers';
import type { IpfsEngine } from '../ipfs/engine';

const PARALLEL_FETCHES = 4;
const SLOW_FETCHES = 32;
const RETRY_AFTER_MS = 60_000;

/** The engine holds a post's file under this prefix followed by the post's cid. */
export function holderPrefix(board: string): string {
  return `board/${board}/`;
}

export interface KeeperParts {
  engine: IpfsEngine;
  board: string;
  /** The links of all posts that the board has, newest first. */
  links(): { cid: string; link: string }[];
  /** When the copies add up to this many bytes, no more are made until some are dropped. */
  totalBytes: number;
  log: Log;
}

/** Keeps a copy of each file that is posted to a hosted board, for as long as the board has the post. */
export class FileKeeper {
  readonly #parts: KeeperParts;
  readonly #prefix: string;
  readonly #stopping = new AbortController();
  /** New posts have their own queue, so that dead links cannot delay fetching from a poster who is about to leave. */
  readonly #firstTries = pLimit(PARALLEL_FETCHES);
  readonly #retries = pLimit(PARALLEL_FETCHES);
  /** A fetch that goes on for long moves here, so that a few slow posters do not hold up all the others. */
  readonly #slow = pLimit(SLOW_FETCHES);
  /** The earliest time to retry each file whose fetch is running or has failed, by holder. */
  readonly #notBefore = new Map<string, number>();
  #wanted = new Map<string, string>();
  #caughtUp = false;
  enabled: boolean;

  constructor(parts: KeeperParts, enabled: boolean) {
    this.#parts = parts;
    this.#prefix = holderPrefix(parts.board);
    this.enabled = enabled;
  }

  /** Brings the copies in line with the posts. Resolves when the fetches that it began have ended. */
  async reconcile(): Promise<void> {
    if (this.#stopping.signal.aborted) return;
    const { engine } = this.#parts;
    this.#wanted = new Map(
      (this.enabled ? this.#parts.links() : []).flatMap(({ cid, link }) => {
        const file = parseFileLink(link)?.ipfs;
        return file ? [[this.#prefix + cid, file.cid]] : [];
      }),
    );
    const held = new Set(engine.holds(this.#prefix).map(({ holder }) => holder));
    const work = [...held].filter((holder) => !this.#wanted.has(holder)).map((holder) => engine.release(holder));
    for (const holder of this.#notBefore.keys()) if (!this.#wanted.has(holder)) this.#notBefore.delete(holder);
    for (const [holder, cid] of this.#wanted) {
      const notBefore = this.#notBefore.get(holder);
      if (held.has(holder) || (notBefore ?? 0) > Date.now()) continue;
      this.#notBefore.set(holder, Infinity);
      const queue = this.#caughtUp && notBefore === undefined ? this.#firstTries : this.#retries;
      work.push(this.#fetchInTurn(queue, holder, cid));
    }
    this.#caughtUp = this.enabled;
    await Promise.all(work);
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #fetchInTurn(queue: LimitFunction, holder: string, cid: string): Promise<void> {
    let fetching = Promise.resolve();
    await queue(() => {
      fetching = this.#fetch(holder, cid);
      const { promise: movedOn, resolve } = Promise.withResolvers<void>();
      const moveOn = (): Promise<unknown> => (resolve(), Promise.allSettled([fetching]));
      const timer = setTimeout(() => void this.#slow(moveOn), LIMITS.silenceSeconds * 1000);
      return Promise.race([fetching, movedOn]).finally(() => clearTimeout(timer));
    });
    await fetching;
  }

  async #fetch(holder: string, cid: string): Promise<void> {
    if (this.#stopping.signal.aborted || !this.#wanted.has(holder)) return;
    const { engine, totalBytes, log } = this.#parts;
    const roomLeft = (): number => totalBytes - engine.holds(this.#prefix).reduce((sum, { bytes }) => sum + bytes, 0);
    const room = roomLeft();
    try {
      const transfer = { maxBytes: Math.max(0, Math.min(room, LIMITS.fileBytes)), signal: this.#stopping.signal };
      await whilePeersSend(transfer, (options) => engine.keep(holder, cid, options));
      // Fetches run in parallel, so together they may have exceeded `totalBytes`.
      const isOver = roomLeft() < 0;
      if (isOver || !this.#wanted.has(holder)) await engine.release(holder);
      if (isOver) throw new Error('The board’s copies have reached their limit.');
      this.#notBefore.delete(holder);
    } catch (error) {
      const isHopeless = toProblem(error).code === 'too-large' && room >= LIMITS.fileBytes;
      if (!isHopeless) this.#notBefore.set(holder, Date.now() + RETRY_AFTER_MS);
      if (!this.#stopping.signal.aborted) log(`No copy was kept for ${holder}: ${messageOf(error)}`);
    }
  }
}
