import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { decodeText } from '#common/disk/decode-text';
import type { Log } from '#common/disk/log';
import type { RequestOptions } from '#common/http/guarded-request';
import { readBody } from '#common/http/response';
import type { WebClient } from '#common/http/web-client';
import type { ChallengeResult } from '../pkc';

// What a host asks a spam blocker's server, and what a poster is told of each answer.

const MOST_BYTES = 64 * 1024;
const MOST_REASON_CHARACTERS = 300;
/** How long a server's health is remembered, so that a flood of posts is no flood of requests. */
const UP_MS = 60_000;
const DOWN_MS = 5_000;
const MOST_SERVERS = 100;

const healthSchema = z.object({ status: z.enum(['ok', 'degraded']) });
const verdictSchema = z.object({ success: z.boolean(), error: z.string().optional() });
const complaintSchema = z.object({ error: z.string() });

const NONSENSE = 'sent an answer that makes no sense';

/** `fault` ends a sentence about the server. */
type Answer = { status: number; json: unknown } | { fault: string };

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeText(bytes));
  } catch {
    return undefined;
  }
}

/** The server's own reason, cut to a size that can be passed on to a poster. */
function reasonIn(json: unknown): string | undefined {
  return complaintSchema.safeParse(json).data?.error.slice(0, MOST_REASON_CHARACTERS).toWellFormed().trim();
}

/** A poster is a stranger, so an error's own text, which may name the host's proxy, goes only to the log. */
function faultOf(error: unknown): string {
  const code = error instanceof FiveleafError ? error.code : undefined;
  if (code === 'refused') return 'is not a server that the board’s host may contact';
  return code === 'too-large' || code === 'unsupported' ? NONSENSE : 'could not be reached';
}

function refusal(server: string, fault: string): ChallengeResult {
  return { success: false, error: `The board’s spam blocker (${new URL(server).host}) ${fault}.` };
}

function outage(server: string, fault: string): ChallengeResult {
  return refusal(server, `${fault}. Try again later`);
}

/** Neither method throws, and each succeeds only on the one answer that says so. `server` is the API's URL. */
export class SpamBlockerServers {
  readonly #web: Pick<WebClient, 'read'>;
  readonly #log: Log;
  readonly #seconds: number;
  readonly #health = new LRUCache<string, Promise<ChallengeResult>>({ max: MOST_SERVERS, ttl: UP_MS });

  constructor(web: Pick<WebClient, 'read'>, log: Log, seconds: number = LIMITS.serviceSeconds) {
    this.#web = web;
    this.#log = log;
    this.#seconds = seconds;
  }

  checkHealth(server: string): Promise<ChallengeResult> {
    const known = this.#health.get(server);
    if (known) return known;
    const asked = this.#askHealth(server).then((result) => {
      if (!result.success) this.#health.set(server, Promise.resolve(result), { ttl: DOWN_MS });
      return result;
    });
    this.#health.set(server, asked);
    return asked;
  }

  /** Asks how a poster's check ended. `body` is the signed question, in CBOR. */
  async verify(server: string, body: Uint8Array): Promise<ChallengeResult> {
    const answer = await this.#ask(`${server}/challenge/verify`, {
      method: 'POST',
      headers: { 'content-type': 'application/cbor' },
      body,
    });
    if ('fault' in answer || answer.status >= 500) {
      // The next poster should hear of the outage before being sent to the page.
      this.#health.delete(server);
      return outage(server, 'fault' in answer ? answer.fault : `answered with HTTP ${answer.status}`);
    }
    const { status, json } = answer;
    const reason = reasonIn(json)?.replace(/\.$/, '');
    const because = reason ? `: ${reason}` : '';
    // The server makes a session only once the page has sent it a payload that it accepts.
    if (status === 404)
      return refusal(server, 'has not checked this post. Its page was not opened, or it turned the post or board away');
    if (status !== 200) return refusal(server, `answered the board with HTTP ${status}${because}`);
    const verdict = verdictSchema.safeParse(json).data;
    if (!verdict) return outage(server, NONSENSE);
    return verdict.success ? { success: true } : refusal(server, `did not pass this post${because}`);
  }

  async #askHealth(server: string): Promise<ChallengeResult> {
    const answer = await this.#ask(new URL('/health', server).href);
    if ('fault' in answer) return outage(server, answer.fault);
    if (answer.status !== 200) return outage(server, `answered with HTTP ${answer.status}`);
    return healthSchema.safeParse(answer.json).success ? { success: true } : outage(server, NONSENSE);
  }

  async #ask(url: string, request: Pick<RequestOptions, 'method' | 'headers' | 'body'> = {}): Promise<Answer> {
    const signal = AbortSignal.timeout(this.#seconds * 1000);
    const headers = { accept: 'application/json', ...request.headers };
    try {
      return await this.#web.read(url, { ...request, headers, signal }, async (response, host) => ({
        status: response.statusCode ?? 0,
        json: parseJson(await readBody(response, host, MOST_BYTES)),
      }));
    } catch (error) {
      this.#log(`The spam blocker could not be asked: ${messageOf(error)}`);
      return { fault: signal.aborted ? `did not answer within ${this.#seconds} seconds` : faultOf(error) };
    }
  }
}
