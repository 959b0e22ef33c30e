import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Services } from '../../support/services';
import type { Backend } from '../ipfs/backend';
import { IPNS_TTL_SECONDS, plainName } from '../ipfs/ipns';
import { cidOf } from '../ipfs/unixfs';
import { parseJson } from '../wire/json';
import { IS_PUBLIC, startHttpsSite } from './https-site';

const INSPECTED_BYTES = 1024 * 1024;
const MAX_FILE_BYTES = 64 * 1024 * 1024;
const MAX_HOPS = 32;
export const ONLY_BOARDS = 'this ipfs gateway only serves Bitsocial content';

interface Answer {
  status: number;
  body?: string | Uint8Array;
  headers?: Record<string, string>;
}

/** The network's gateway: Kubo behind a filter that passes only a board's JSON. */
export class Gateway {
  url = '';
  /** Every request so far. `path` includes the query. */
  readonly requests: { method: string; path: string; status: number; userAgent?: string }[] = [];
  /** Whether the gateway first answers 301. A second port stands for the subdomain, so that no name is looked up. */
  redirects = false;
  /** The `max-age` of an IPNS answer. */
  maxAge = IPNS_TTL_SECONDS;
  /** If this returns a status for a path, such as 504, the gateway answers with that status alone. */
  failWith: ((path: string) => number | undefined) | undefined;
  /** Changes a file on its way out. */
  rewrite: ((text: string, path: string) => string) | undefined;
  readonly #backend: Backend;
  #site: { origin: string; stop(): void } | undefined;
  #subdomain = '';

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  async start(services: Services): Promise<this> {
    this.url = await services.serve((request, response, url) => this.#serve(request, response, url, this.redirects));
    const serve = (request: IncomingMessage, response: ServerResponse) =>
      void this.#serve(request, response, new URL(request.url!, 'http://gateway'), false).catch(() =>
        response.destroy(),
      );
    this.#site = IS_PUBLIC ? await startHttpsSite(serve) : undefined;
    this.#subdomain = this.#site?.origin ?? (await services.serve(serve));
    return this;
  }

  stop(): void {
    this.#site?.stop();
  }

  async #serve(request: IncomingMessage, response: ServerResponse, url: URL, redirects: boolean): Promise<void> {
    const [method, path] = [request.method!, request.url!];
    const forced = this.failWith?.(path);
    let answer = forced ? { status: forced } : await this.#answer(method, url);
    if (answer.status === 200 && redirects) answer = { status: 301, headers: { location: this.#subdomain + path } };
    const held = request.headers['if-none-match']?.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
    if (answer.status === 200 && held?.includes(answer.headers!.etag!))
      answer = { status: 304, headers: answer.headers };
    this.requests.push({ method, path, status: answer.status, userAgent: request.headers['user-agent'] });
    response.writeHead(answer.status, { 'access-control-allow-origin': '*', ...answer.headers }).end(answer.body);
  }

  async #answer(method: string, url: URL): Promise<Answer> {
    const [, namespace, root, rest = ''] = /^\/(ipfs|ipns)\/([^/]+)(\/.*)?$/.exec(url.pathname) ?? [];
    if (method !== 'GET' || !root) return { status: 403, body: ONLY_BOARDS };
    const cid = namespace === 'ipfs' ? root : await this.#resolve(root).catch(() => undefined);
    if (!cid) return { status: 502, body: `could not resolve name: ${root}` };

    let file: Buffer;
    try {
      file = await this.#backend.cat(cid + rest, MAX_FILE_BYTES);
    } catch (error) {
      const { message } = error as Error;
      return /deadline exceeded|timeout/i.test(message)
        ? { status: 504 }
        : { status: 500, body: `${ONLY_BOARDS}: ${message}` };
    }
    const json = parseJson(file.subarray(0, INSPECTED_BYTES));
    if (!(json?.signature || json?.comments || json?.allPostCount)) return { status: 403, body: ONLY_BOARDS };

    const last = rest.length > 1 ? cidOf(file) : cid;
    const found = (body: string | Uint8Array, type: string, etag: string) => ({
      status: 200,
      body,
      headers: {
        'content-type': type,
        etag: `"${etag}"`,
        'x-ipfs-path': url.pathname,
        'x-ipfs-roots': [...new Set([cid, last])].join(','),
        'cache-control':
          namespace === 'ipns' ? `public, max-age=${this.maxAge}` : 'public, max-age=29030400, immutable',
      },
    });
    const format = url.searchParams.get('format');
    if (format === 'raw') return found(await this.#backend.block(last), 'application/vnd.ipld.raw', `${last}.raw`);
    if (format === 'ipns-record' && namespace === 'ipns') {
      const record = await this.#backend.ipnsRecord(plainName(root));
      return found(record, 'application/vnd.ipfs.ipns-record', cidOf(record));
    }
    if (format) return { status: 400, body: `the stand-in does not serve format=${format} here` };
    return found(this.rewrite?.(file.toString(), url.pathname) ?? file, 'application/json', last);
  }

  async #resolve(name: string, hops = 0): Promise<string | undefined> {
    const [, namespace, next] = (await this.#backend.resolve(plainName(name))).split('/');
    if (namespace === 'ipfs') return next;
    return hops < MAX_HOPS ? this.#resolve(next!, hops + 1) : undefined;
  }
}
