import { hash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import type { ConvertedPicture, DecoderCalls, DecoderEvent, Picture, PictureCalls } from '#common/decoder-protocol';
import type { Log } from '#common/disk/log';
import { Supervisor } from './supervisor';
import { TypedChild, type ChildOptions } from './typed-child';

export interface Allowance {
  seconds: number;
  memoryBytes: number;
}

export interface DecoderOptions {
  script: string;
  log: Log;
  thumbnails?: Allowance;
  conversions?: Allowance;
}

type Child = TypedChild<DecoderCalls, DecoderEvent>;

const THUMBNAILS = { seconds: LIMITS.thumbnailSeconds, memoryBytes: LIMITS.thumbnailMemoryBytes };
const CONVERSIONS = { seconds: LIMITS.conversionSeconds, memoryBytes: LIMITS.conversionMemoryBytes };
const DECODER = {
  name: 'picture decoder',
  silenceHint: '',
  logName: 'decoder',
  flags: [],
  // Windows starts no program without `SystemRoot`. glibc would keep a heap for each of libvips's threads.
  env: { SystemRoot: process.env.SystemRoot, MALLOC_ARENA_MAX: '2' },
  // Each call has a deadline of its own, so pings only have to catch a decoder that hangs as it starts.
  limits: { stopMs: 100, pingSeconds: 30, failCallsAfterSeconds: Infinity, killAfterSeconds: 300 },
};
/** libvips runs on Node's pool of four threads. */
const AT_ONCE = Math.min(4, availableParallelism());
const KILLERS = { max: 1_000, ttl: 10 * 60_000 };

/** Whether a call failed because its process ended, and not because the decoder refused the picture. */
const isDeath = (error: unknown): boolean => error instanceof FiveleafError && error.code === 'unreachable';

/** Has pictures decoded in other processes, so that a hostile one cannot reach the core's memory or stop the core. */
export class Decoder implements PictureCalls {
  readonly #child: ChildOptions;
  readonly #thumbnails: Allowance;
  readonly #conversions: Allowance;
  readonly #shared: Supervisor<DecoderCalls, DecoderEvent>;
  readonly #alone = new Set<Child>();
  readonly #turns = { shared: pLimit(AT_ONCE), suspects: pLimit(1), conversions: pLimit(1) };
  /** The refusals of pictures that have killed a decoder, by hash, so that a retry does not kill another. */
  readonly #killers = new LRUCache<string, FiveleafError>(KILLERS);
  #closed = false;

  constructor({ script, log, thumbnails = THUMBNAILS, conversions = CONVERSIONS }: DecoderOptions) {
    this.#child = { ...DECODER, script, log };
    this.#thumbnails = thumbnails;
    this.#conversions = conversions;
    this.#shared = new Supervisor({
      ...this.#child,
      backoff: { firstMs: 100, longestMs: 30_000 },
      steadyMs: 30_000,
      start: (child) => child.call('start', { memoryBytes: thumbnails.memoryBytes }),
      onEvent: () => undefined,
      causeOfExit: () => 'The picture decoder ran out of memory.',
    });
  }

  thumbnail(picture: Picture): Promise<Uint8Array> {
    return this.#scale(picture.bytes, (decoder) => decoder.call('thumbnail', picture));
  }

  jpegThumbnail(params: { thumbnail: Uint8Array; side: number }): Promise<Uint8Array> {
    return this.#scale(params.thumbnail, (decoder) => decoder.call('jpegThumbnail', params));
  }

  /** The user's picture still has its metadata, so it gets a process that no stranger's picture has been in. */
  convert(picture: Picture, signal?: AbortSignal): Promise<ConvertedPicture> {
    return this.#turns.conversions(() =>
      this.#runAlone(this.#conversions, (decoder) => decoder.call('convert', picture), signal),
    );
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all([this.#shared.close(), ...[...this.#alone].map((child) => child.stop())]);
  }

  /** If the shared decoder dies, any picture in it may be the cause, so each is tried again alone. */
  async #scale(bytes: Uint8Array, work: (decoder: Pick<Child, 'call'>) => Promise<Uint8Array>): Promise<Uint8Array> {
    const known = this.#killers.size > 0 ? this.#killers.get(hash('sha256', bytes)) : undefined;
    if (known) throw known;
    try {
      return await this.#turns.shared(async () => {
        const { seconds } = this.#thumbnails;
        const timer = setTimeout(() => this.#shared.restart(`A picture took over ${seconds} seconds.`), seconds * 1000);
        return work(this.#shared).finally(() => clearTimeout(timer));
      });
    } catch (error) {
      if (!isDeath(error)) throw error;
    }
    try {
      return await this.#turns.suspects(() => this.#runAlone(this.#thumbnails, work));
    } catch (error) {
      if (error instanceof FiveleafError && !isDeath(error)) this.#killers.set(hash('sha256', bytes), error);
      throw error;
    }
  }

  /** Does one job in a new process. If that process dies once it has started, the picture is to blame. */
  async #runAlone<T>(
    { seconds, memoryBytes }: Allowance,
    work: (decoder: Child) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    signal?.throwIfAborted();
    if (this.#closed) throw new FiveleafError('unreachable', 'Fiveleaf is stopping.');
    const tooLarge = (limit: string): FiveleafError =>
      new FiveleafError('too-large', `Decoding this picture takes more than the limit of ${limit}.`);
    let blame = new FiveleafError('unsupported', 'This picture crashed the decoder.');
    const child: Child = new TypedChild(this.#child, () => (blame = tooLarge(`${formatBytes(memoryBytes)} of memory`)));
    const stop = (): void => void child.stop();
    signal?.addEventListener('abort', stop);
    this.#alone.add(child);
    try {
      await child.call('start', { memoryBytes });
      return await withDeadline(
        seconds,
        () => tooLarge(`${seconds} seconds`),
        () => work(child),
      ).catch((error: unknown) => {
        throw isDeath(error) && !this.#closed ? blame : error;
      });
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener('abort', stop);
      await child.stop();
      this.#alone.delete(child);
    }
  }
}
