import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { describeStatus, isBrowserCheck, lacksHttps } from '#common/http/faults';
import { MAX_REDIRECTS, REDIRECTS } from '#common/http/response';
import type { WebAnswer, WebClient } from '#common/http/web-client';

const MOST_REQUESTS = 40;
/** After one of these statuses, asking for other paths is useless or rude. */
const FINAL = new Set([401, 429, 503]);

/** An answer, and the URL that gave it after any redirects. */
export interface Visit {
  url: URL;
  answer: WebAnswer;
}

export interface ProbeParts {
  web: WebClient;
  /** Resolves when the next request may start. */
  turn(): Promise<void>;
  seconds: number;
  signal: AbortSignal;
}

const bareName = ({ hostname }: URL): string => hostname.replace(/^www\./, '');

/** The requests of one search for a site's kind. It asks for no path twice, and contacts no other host. */
export class Probe {
  /** Where the site has turned out to be, such as on https or under `www.`. */
  origin: string;
  readonly #parts: ProbeParts;
  readonly #visits = new Map<string, Visit>();
  #mayUseHttp: boolean;
  #requests = 0;

  /** `mayUseHttp` is for a link that was given with no scheme. */
  constructor(origin: string, mayUseHttp: boolean, parts: ProbeParts) {
    this.origin = origin;
    this.#mayUseHttp = mayUseHttp;
    this.#parts = parts;
  }

  /** The answers so far. */
  get visits(): Visit[] {
    return [...this.#visits.values()];
  }

  async visit(path: string, accept: string): Promise<Visit> {
    const visit = this.#visits.get(path) ?? (await this.#overEitherScheme(path, accept));
    this.#visits.set(path, visit);
    if (FINAL.has(visit.answer.status) || isBrowserCheck(visit.answer))
      throw new FiveleafError('unreachable', describeStatus(visit.answer));
    return visit;
  }

  /** A faulty certificate is reported: only a host with no HTTPS at all is asked over http. */
  async #overEitherScheme(path: string, accept: string): Promise<Visit> {
    try {
      return await this.#follow(path, accept);
    } catch (error) {
      if (!this.#mayUseHttp || !lacksHttps(error)) throw error;
      this.origin = this.origin.replace(/^https:/, 'http:');
      return this.#follow(path, accept);
    }
  }

  async #follow(path: string, accept: string): Promise<Visit> {
    const asked = new URL(this.origin + path);
    let url = asked;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const answer = await this.#get(url, accept);
      const { location } = answer.headers;
      const next = REDIRECTS.has(answer.status) && location ? URL.parse(location, url.href) : null;
      if (!next) return { url, answer };
      if (bareName(next) !== bareName(asked)) {
        // A missing path may be sent anywhere. Only a site that has moved keeps the path.
        if (!next.pathname.endsWith(asked.pathname)) return { url, answer };
        throw new FiveleafError(
          'refused',
          `${asked.host} redirects to ${next.host}. If that is the site, add it instead.`,
        );
      }
      if (next.pathname === url.pathname && next.protocol.startsWith('http')) this.origin = next.origin;
      url = next;
    }
    throw new FiveleafError('unreachable', `${asked.host} redirects more than ${MAX_REDIRECTS} times.`);
  }

  async #get(url: URL, accept: string): Promise<WebAnswer> {
    const { web, turn, seconds, signal } = this.#parts;
    if (++this.#requests > MOST_REQUESTS)
      throw new FiveleafError(
        'unsupported',
        `${url.host} showed no board in ${MOST_REQUESTS} requests. Give a link to one of its threads.`,
      );
    signal.throwIfAborted();
    await turn();
    signal.throwIfAborted();
    const request = { headers: { accept }, maxBytes: LIMITS.siteAnswerBytes, seconds, signal, keepsRedirect: true };
    const answer = await web.download(url.href, request);
    this.#mayUseHttp = false;
    return answer;
  }
}
