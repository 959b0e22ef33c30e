import type { IncomingMessage } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { backoffMs } from '#shared/backoff';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { formatProgress, type Progress } from '#shared/model/progress';
import { describeStall, withHeadway, type Moved, type Stall, type TransferRules } from '../async/headway';
import type { RequestOptions } from './guarded-request';
import { Part } from './part';
import type { Parts } from './parts';
import { isFramed, rangeAfter, totalOfRange, versionOf, type RangeRequest } from './ranges';
import { answerOf, piecesOf, type WebAnswer } from './response';

const RESUME_BACKOFF = { firstMs: 250 };
/** After a break, the link may be down for a moment. So many requests in a row may then fail to connect. */
const MOST_RECONNECTS = 4;
const MOST_ERROR_BYTES = 4096;

/** Makes one request of a download, and follows its redirects. */
export type Send = <T>(
  request: Pick<RequestOptions, 'signal' | 'headers'>,
  read: (response: IncomingMessage, host: string) => Promise<T>,
) => Promise<T>;

export interface DownloadOptions {
  maxBytes: number;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  /** How long the first request may wait for its answer, if not as long as any silence. */
  seconds?: number;
  rules?: TransferRules;
  /** Where the bytes wait for a later try. Without it a download is one request, and is never resumed. */
  parts?: Parts;
  /** Keeps the body of an error, if it is a little JSON. */
  readsErrors?: boolean;
  /** Awaited before each request but the first. */
  beforeResume?(): Promise<void>;
  onProgress?(progress: Progress): void;
  /** Told of the body's bytes, for a watch over more than this download. */
  moved?: Moved;
  /** The file's true size, if a body that ended without a fault is only the start of it. */
  cutShort?(bytes: Uint8Array, isFramed: boolean): Promise<number | undefined>;
}

/** The host's answer does not continue the part. */
class Misfit extends FiveleafError {
  constructor(host: string) {
    super('unreachable', `${host} sent another part of the file than was asked for.`);
  }
}

/**
 * GETs a URL for as long as that makes headway, and resumes after a break. A resumed file is answered as one 200, and
 * any other status with no body, unless `readsErrors` keeps it.
 */
export function download(url: string, send: Send, options: DownloadOptions): Promise<WebAnswer> {
  const run = (part: Part): Promise<WebAnswer> => new Download(new URL(url).host, send, part, options).run();
  return options.parts ? options.parts.use(url, run) : run(new Part());
}

class Download {
  readonly #host: string;
  readonly #send: Send;
  readonly #part: Part;
  readonly #options: DownloadOptions;
  /** The file's size, as far as the host has told it. */
  #total: number | undefined;
  /** How the latest request went. `isFinal` means that the host has sent all that it has. */
  #last = { isAnswered: false, isStalled: false, isFinal: false };

  constructor(host: string, send: Send, part: Part, options: DownloadOptions) {
    this.#host = host;
    this.#send = send;
    this.#part = part;
    this.#options = options;
    this.#total = part.version.total;
  }

  async run(): Promise<WebAnswer> {
    const { parts, signal, rules = LIMITS } = this.#options;
    // A host that cannot be reached at all is not asked again, so the reconnects begin as used up.
    let [furthest, reconnects, hasStartedOver] = [0, MOST_RECONNECTS, false];
    for (let seconds = this.#options.seconds; ; seconds = undefined) {
      const [began, had] = [performance.now(), this.#part.size];
      try {
        return await this.#request(seconds);
      } catch (error) {
        if (signal?.aborted) throw error;
        const isBreak = error instanceof FiveleafError && error.code === 'unreachable' && !this.#last.isFinal;
        if (!isBreak || error instanceof Misfit) await this.#part.clear();
        if (!isBreak || !parts) throw error;
        // Only new bytes count, at the lowest rate, or a host that breaks off each time would be asked for ever.
        const needed = rules.lowestBytesPerSecond * Math.max(1, (performance.now() - began) / 1000);
        const { isAnswered, isStalled } = this.#last;
        if (error instanceof Misfit && !hasStartedOver) [furthest, reconnects, hasStartedOver] = [0, 0, true];
        else if (this.#part.size - Math.max(furthest, had) >= needed) [furthest, reconnects] = [this.#part.size, 0];
        else if (isAnswered || isStalled || ++reconnects > MOST_RECONNECTS) throw error;
      }
      await delay(backoffMs(reconnects + 1, RESUME_BACKOFF));
      signal?.throwIfAborted();
      await this.#options.beforeResume?.();
    }
  }

  get #progress(): Progress {
    return { bytes: this.#part.size, total: this.#total };
  }

  async #request(firstSeconds: number | undefined): Promise<WebAnswer> {
    const { rules, signal, headers, cutShort } = this.#options;
    this.#last = { isAnswered: false, isStalled: false, isFinal: false };
    const last = this.#last;
    const range = await rangeAfter(this.#part);
    const stalled = (stall: Stall): Error => {
      last.isStalled = true;
      return new FiveleafError(
        'unreachable',
        last.isAnswered || this.#part.size > 0
          ? `The download from ${this.#host} ${describeStall(stall, this.#progress)}.`
          : `${this.#host} did not answer within ${stall.seconds} seconds.`,
      );
    };
    let reading: Promise<unknown> | undefined;
    const answer = await withHeadway(
      { rules, signal, firstSeconds, stalled },
      (headway) =>
        this.#send({ signal: headway.signal, headers: { ...headers, ...range?.headers } }, (response, host) => {
          last.isAnswered = true;
          headway.moved(1);
          return (reading = this.#read(response, host, range, headway.moved));
        }),
      // A stall ends the watch at once, while a piece may still be on its way into the part.
    ).finally(() => reading?.catch(() => undefined));
    if (answer.status !== 200) return { bytes: new Uint8Array(), ...answer };

    if (this.#part.size < (this.#total ?? 0)) throw this.#brokenOff(answer.host);
    const bytes = await this.#part.read();
    last.isFinal = this.#total !== undefined || isFramed(answer.headers);
    const total = await cutShort?.(bytes, last.isFinal);
    if (total !== undefined) {
      const amount = formatProgress({ bytes: bytes.length, total });
      throw new FiveleafError('unreachable', `${answer.host} sent only ${amount}, and the file is cut short.`);
    }
    await this.#part.clear();
    return { ...answer, bytes };
  }

  /** Adds an answer's body to the part. */
  async #read(
    response: IncomingMessage,
    host: string,
    range: RangeRequest | undefined,
    moved: Moved,
  ): Promise<Omit<WebAnswer, 'bytes'> | WebAnswer> {
    const { statusCode: status = 0, headers } = response;
    const { maxBytes, onProgress } = this.#options;
    if (range && status === 416) throw new Misfit(host);
    const rest = status === 206 ? range : undefined;
    if (status === 404 || status === 410) await this.#part.clear();
    if (status >= 400 && this.#options.readsErrors && headers['content-type']?.includes('json'))
      return answerOf(response, host, MOST_ERROR_BYTES).catch(() => ({ host, status, headers }));
    if (status !== 200 && !rest) return { host, status, headers };

    if (!rest) await this.#part.clear(versionOf(headers));
    const total = rest ? totalOfRange(headers, rest.start, this.#part.version) : this.#part.version.total;
    if (rest && total === undefined) throw new Misfit(host);
    this.#total = total;
    let overlap = rest?.overlap ?? new Uint8Array();
    try {
      for await (const piece of piecesOf(response, host, maxBytes, rest?.start)) {
        moved(piece.length);
        this.#options.moved?.(piece.length);
        const repeated = piece.subarray(0, overlap.length);
        if (!repeated.equals(overlap.subarray(0, repeated.length))) throw new Misfit(host);
        overlap = overlap.subarray(repeated.length);
        await this.#part.append(piece.subarray(repeated.length));
        if (this.#part.size > (total ?? Infinity)) throw new Misfit(host);
        onProgress?.(this.#progress);
      }
    } catch (error) {
      throw error instanceof FiveleafError || this.#options.signal?.aborted ? error : this.#brokenOff(host);
    }
    if (overlap.length > 0) throw new Misfit(host);
    return { host, status: 200, headers };
  }

  #brokenOff(host: string): FiveleafError {
    const amount = formatProgress(this.#progress);
    return new FiveleafError(
      'unreachable',
      `${host} closed the connection before the whole file had arrived, after ${amount}.`,
    );
  }
}
