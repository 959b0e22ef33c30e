import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { SiteConfig } from '#shared/model/site';
import { nowInSeconds } from '#common/async/deadlines';
import type { SiteStore } from '../../store/sites';
import { bodyOf, type WebAnswer, type WebClient, type WebRequest } from '#common/http/web-client';
import type { DownloadOptions } from '#common/http/download';
import { isBrowserCheck } from '#common/http/faults';
import type { FileRequest } from '../site';
import { KINDS } from './kinds';
import type { SiteDocument } from './kinds/kind';
import { Pacer } from './pacer';

/** Waits in milliseconds. `request` and `sameDocument` are a little over 4chan's 1 s and 10 s, to allow for jitter. */
export const PACE = {
  request: 1_100,
  sameDocument: 10_200,
  /** The wait between requests to a separate file host, such as 4chan has. */
  file: 250,
  /** How often a followed board's list is read. */
  list: 15_000,
  /** A list may not show a deleted file or an edit, so a thread is read this often whatever the list says. */
  recheck: 300_000,
  /** The pause after a first 429 or 503. It doubles with each one in a row. */
  pause: 2_000,
  /** How long a document may take to begin. */
  answer: LIMITS.serviceSeconds * 1000,
};
export type Pace = typeof PACE;

/** The priorities of requests, by what they are for. The lowest goes first. */
const RANKS = { viewed: 0, thumbnail: 1, list: 2, followed: 3, savedBoard: 4, savedFile: 5, recheck: 6 };
export type Rank = keyof typeof RANKS;
const MOST_TRIES = 4;
/** The pseudo-path under which the end of a pause that the site asked for is stored. */
const PAUSE = '#pause';

/** What makes the next request for a document conditional. */
export const validatorsSchema = z.object({ lastModified: z.string().optional(), etag: z.string().optional() });
export type Validators = z.infer<typeof validatorsSchema>;

export type DocumentAnswer =
  | { outcome: 'read'; document: SiteDocument; validators: Validators }
  /** A copy older than the stored one also counts as `unchanged`. */
  | { outcome: 'unchanged' | 'missing' };

function retryAfter({ headers }: WebAnswer): number | undefined {
  const given = headers['retry-after'] ?? '';
  return (/^\d+$/.test(given) ? Number(given) * 1000 : Date.parse(given) - Date.now()) || undefined;
}

const isBusy = ({ status }: WebAnswer): boolean => status === 429 || status === 503;

function validatorsOf({ headers: { 'last-modified': modified, date, etag } }: WebAnswer): Validators {
  // A second change within the same second would get the same date, and a 304.
  return { lastModified: modified === date ? undefined : modified, etag };
}

function isOlder({ headers }: WebAnswer, { lastModified = '' }: Validators): boolean {
  // A stored date in the future came from a wrong clock, and must not shut out every later copy.
  return (
    Date.parse(headers['last-modified'] ?? '') < Date.parse(lastModified) && Date.parse(lastModified) <= Date.now()
  );
}

/** All requests to one site, at the pace that it asks for. */
export class SiteClient {
  readonly config: SiteConfig;
  readonly #web: WebClient;
  readonly #store: SiteStore;
  readonly #pace: Pace;
  readonly #pacers: { api: Pacer; files: Pacer };
  readonly #stopping = new AbortController();
  /** The format of the last thumbnail that was found. */
  #thumbnailFormat = '';

  constructor(config: SiteConfig, web: WebClient, store: SiteStore, pace: Pace) {
    this.config = config;
    this.#web = web;
    this.#store = store;
    this.#pace = pace;
    const [apiHost = '', filesHost = ''] = [config.apiUrl, config.mediaUrl].map((url) => new URL(url).host);
    const api = new Pacer(apiHost, pace.request, Date.now() - store.lastAskedAt(config.id));
    const pausedMs = Number(this.storedOf(PAUSE) ?? 0) - Date.now();
    if (pausedMs > 0) api.backOff(0, pausedMs);
    this.#pacers = { api, files: filesHost === apiHost ? api : new Pacer(filesHost, pace.file, Infinity) };
  }

  /** Whether the document's last answer is stored, and too young to ask for again. */
  isFresh(path: string): boolean {
    const last = this.#store.lastRequest(this.config.id, path);
    return last?.stored !== undefined && Date.now() - last.askedAt < this.#pace.sameDocument;
  }

  /** The note that `noteStored` last saved for the path. */
  storedOf(path: string): string | undefined {
    return this.#store.lastRequest(this.config.id, path)?.stored;
  }

  noteStored(path: string, stored: string = ''): void {
    const askedAt = this.#store.lastRequest(this.config.id, path)?.askedAt ?? 0;
    this.#store.noteRequest(this.config.id, path, { askedAt, stored });
  }

  async document(path: string, known: Validators, rank: () => Rank): Promise<DocumentAnswer> {
    const { id, kind, apiUrl } = this.config;
    const headers = {
      accept: KINDS[kind].format.accept,
      ...(known.lastModified && { 'if-modified-since': known.lastModified }),
      ...(known.etag && { 'if-none-match': known.etag }),
    };
    // A document is not resumed, since a site forbids asking for the same one again at once.
    const request = {
      headers,
      maxBytes: LIMITS.siteAnswerBytes,
      seconds: this.#pace.answer / 1000,
      readsErrors: KINDS[kind].format.reason !== undefined,
    };
    const answer = await this.#persist(async () => {
      const wait = (this.#store.lastRequest(id, path)?.askedAt ?? 0) + this.#pace.sameDocument - Date.now();
      if (wait > 0 && !this.#pacers.api.isPausedForLong)
        await delay(wait, undefined, { signal: this.#stopping.signal });
      return this.#fetch(this.#pacers.api, () => RANKS[rank()], apiUrl + path, request, path);
    });
    if ([404, 410, KINDS[kind].unknownBoardStatus].includes(answer.status)) return { outcome: 'missing' };
    if (answer.status >= 400) this.#refuseInItsWords(answer);
    // A server that lists no folders answers 403 for one that has no index page.
    if (answer.status === 403 && path.endsWith('/') && headers.accept === 'text/html') return { outcome: 'missing' };
    const isConditional = Boolean(known.lastModified ?? known.etag);
    if ((answer.status === 304 && isConditional) || (answer.status === 200 && isOlder(answer, known)))
      return { outcome: 'unchanged' };
    const document = { config: this.config, url: apiUrl + path, answer: { ...answer, bytes: bodyOf(answer) } };
    return { outcome: 'read', document, validators: validatorsOf(answer) };
  }

  async file(
    url: string,
    { small, unhurried, isAwaited, download, thumbnailUrl }: FileRequest,
  ): Promise<{ bytes: Uint8Array; isThumbnail: boolean }> {
    const { id, kind, mediaUrl } = this.config;
    if (!this.#mayFetch(url))
      throw new FiveleafError('refused', `This file is not at ${mediaUrl}, where ${id} keeps its files.`);
    // The thumbnails asked for in the latest second go first: the reader has scrolled past the others.
    const shown = RANKS.thumbnail - nowInSeconds() / 2 ** 40;
    const rank = (): number => (unhurried && !isAwaited?.() ? RANKS.savedFile : small ? shown : RANKS.viewed);
    const places = thumbnailUrl && this.#mayFetch(thumbnailUrl) ? [thumbnailUrl] : KINDS[kind].thumbnailUrls(url);
    const thumbnail = small ? await this.#thumbnail(places, rank, { parts: download?.parts }) : undefined;
    return {
      bytes: thumbnail ?? bodyOf(await this.#getFile(url, rank, download)),
      isThumbnail: thumbnail !== undefined,
    };
  }

  async hasThumbnail(fileUrl: string, rank: () => Rank): Promise<boolean> {
    const places = KINDS[this.config.kind].thumbnailUrls(fileUrl).filter((url) => this.#mayFetch(url));
    return (await this.#thumbnail(places, () => RANKS[rank()], {})) !== undefined;
  }

  /** Call this after the pace has changed. */
  applyPace(): void {
    const { api, files } = this.#pacers;
    api.setInterval(this.#pace.request);
    if (files !== api) files.setInterval(this.#pace.file);
  }

  stop(): void {
    const stopped = new FiveleafError('unreachable', `${this.config.id} is no longer being read.`);
    this.#stopping.abort(stopped);
    for (const pacer of Object.values(this.#pacers)) pacer.failAll(stopped);
  }

  /** An imported post may link anywhere, and only a request to the site itself may reach a private address. */
  #isOwn(url: string): boolean {
    const { url: pages, mediaUrl } = this.config;
    return [pages, mediaUrl].some((base) => URL.parse(url)?.href.startsWith(`${base}/`));
  }

  #mayFetch(url: string): boolean {
    return this.#isOwn(url) || KINDS[this.config.kind].hasFilesElsewhere === true;
  }

  #getFile(url: string, rank: () => number, options: FileRequest['download']): Promise<WebAnswer> {
    const request = { maxBytes: LIMITS.fileBytes, seconds: LIMITS.silenceSeconds, untrusted: !this.#isOwn(url) };
    const pacer = this.#pacers[URL.parse(url)?.host === new URL(this.config.apiUrl).host ? 'api' : 'files'];
    return this.#persist(() => this.#fetch(pacer, rank, url, { ...request, ...options }, ''));
  }

  /** The first of these thumbnails that exists. */
  async #thumbnail(
    places: readonly string[],
    rank: () => number,
    options: FileRequest['download'],
  ): Promise<Uint8Array | undefined> {
    const formatOf = (url: string): string => url.slice(url.lastIndexOf('.'));
    for (const untried = [...places]; untried.length > 0;) {
      const likeliest = untried.findIndex((each) => formatOf(each) === this.#thumbnailFormat);
      const [url = ''] = untried.splice(Math.max(0, likeliest), 1);
      const answer = await this.#getFile(url, rank, options);
      // Some servers answer a missing file with a page.
      if (answer.status === 404 || (answer.status === 200 && answer.headers['content-type']?.startsWith('text/html')))
        continue;
      const bytes = bodyOf(answer);
      this.#thumbnailFormat = formatOf(url);
      return bytes;
    }
    return undefined;
  }

  #refuseInItsWords(answer: WebAnswer): void {
    const reason = KINDS[this.config.kind].format.reason?.(answer);
    if (reason) throw new FiveleafError('unreachable', `${answer.host} says: “${reason}” (HTTP ${answer.status})`);
  }

  async #persist(ask: () => Promise<WebAnswer>): Promise<WebAnswer> {
    for (let tries = 1; ; tries++) {
      const answer = await ask();
      if (!isBusy(answer) || isBrowserCheck(answer)) return answer;
      // A site that says why it is busy, such as a limit on searches, would only say so again.
      this.#refuseInItsWords(answer);
      if (tries === MOST_TRIES)
        throw new FiveleafError('unreachable', `${answer.host} is busy (HTTP ${answer.status}). Try again later.`);
    }
  }

  async #fetch(
    pacer: Pacer,
    rank: () => number,
    url: string,
    request: DownloadOptions & Pick<WebRequest, 'untrusted'>,
    path: string,
  ): Promise<WebAnswer> {
    const { signal } = this.#stopping;
    signal.throwIfAborted();
    const takeTurn = async (): Promise<void> => {
      await pacer.turn(rank);
      if (pacer === this.#pacers.api) this.#store.noteRequest(this.config.id, path, { askedAt: Date.now() });
    };
    await takeTurn();
    const answer = await this.#web.download(url, {
      ...request,
      signal,
      beforeResume: takeTurn,
      beforeRedirect: () => pacer.turn(() => RANKS.viewed),
    });
    signal.throwIfAborted();
    if (!isBusy(answer)) pacer.noteAnswer();
    else {
      const until = Date.now() + pacer.backOff(this.#pace.pause, retryAfter(answer));
      if (pacer === this.#pacers.api)
        this.#store.noteRequest(this.config.id, PAUSE, { askedAt: Date.now(), stored: String(until) });
    }
    return answer;
  }
}
