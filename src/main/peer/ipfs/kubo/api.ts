import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { unescape } from 'node:querystring';
import { Readable } from 'node:stream';
import { z } from 'zod';
import { DISK_FULL } from '#shared/model/disk-faults';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { Emitter } from '#common/async/emitter';
import { readBody } from '#common/http/response';
import { formOfFile, postOf } from '#common/http/web-client';
import { tellsOfFullDisk } from './full-disk';

const LARGEST_ANSWER = 64 * 1024 * 1024;
/** The timeout of a call that is given no signal. */
const CALL_MS = 30_000;
const failureSchema = z.object({ Message: z.string() });

export type KuboQuery = Record<string, string> | URLSearchParams;

interface CallOptions {
  file?: Uint8Array;
  signal?: AbortSignal;
}

export function nothingIfRefused(error: unknown): undefined {
  if (error instanceof FiveleafError && error.code === 'refused') return undefined;
  throw error;
}

/** A client of Kubo's RPC, or of anything that answers like it. */
export class KuboApi {
  readonly url: string;
  readonly authorization: string | undefined;
  /** Fires at each failure that a full disk has caused. */
  readonly fullDisk = new Emitter<void>();

  /** The URL may lack `/api/v0`, and may have `name:password@` or `token@` before its host. */
  constructor(given: string, authorization?: string) {
    const { origin, pathname, username, password } = new URL(given);
    const login = Buffer.from(unescape(`${username}:${password}`)).toString('base64');
    this.url = `${origin}${pathname.replace(/(?:\/api\/v0)?\/*$/, '')}/api/v0`;
    this.authorization =
      authorization ?? (password ? `Basic ${login}` : username ? `Bearer ${unescape(username)}` : undefined);
  }

  /** Resolves with the answer's headers, whatever its status. `call` is a command with its query. */
  send(
    call: string,
    body: Readable,
    headers: Record<string, string | undefined>,
    signal?: AbortSignal,
  ): Promise<IncomingMessage> {
    const given = Object.entries({ ...headers, authorization: this.authorization }).filter(
      ([, value]) => value !== undefined,
    );
    const send = this.url.startsWith('https:') ? httpsRequest : httpRequest;
    return new Promise((resolve, reject) => {
      const request = send(
        `${this.url}/${call}`,
        { method: 'POST', headers: Object.fromEntries(given), signal },
        resolve,
      );
      request.on('error', (cause) => {
        const isLate = signal?.reason instanceof Error && signal.reason.name === 'TimeoutError';
        if (signal?.aborted && !isLate) return reject(signal.reason);
        const how = isLate ? ' in time' : `: ${messageOf(cause)}`;
        reject(new FiveleafError('unreachable', `Kubo at ${new URL(this.url).host} does not answer${how}.`));
      });
      body.pipe(request);
    });
  }

  /** Starts a call and returns its response stream. An error keeps Kubo's own words, which pkc-js matches. */
  async open(name: string, query: KuboQuery = {}, { file, signal }: CallOptions = {}): Promise<IncomingMessage> {
    const { body, headers = {} } = file ? await postOf(formOfFile(file)) : {};
    const response = await this.send(
      `${name}?${new URLSearchParams(query).toString()}`,
      Readable.from(body ? [body] : []),
      headers,
      signal,
    );
    if (response.statusCode === 200) return response;
    throw await this.failureOf(response);
  }

  async failureOf(response: IncomingMessage): Promise<FiveleafError> {
    const text = Buffer.from(await readBody(response, 'Kubo', LARGEST_ANSWER)).toString();
    const isJson = response.headers['content-type']?.includes('json');
    return this.#failure(
      isJson
        ? failureSchema.parse(JSON.parse(text)).Message
        : `Kubo answered with HTTP ${response.statusCode}: ${text.trim().slice(0, 200)}`,
    );
  }

  /** Throws if an answer that was read to its end had failed midway, which Kubo reports only in an HTTP trailer. */
  checkTrailers({ trailers }: IncomingMessage): void {
    const message = trailers['x-stream-error'];
    if (message) throw this.#failure(message);
  }

  /** Reads an answer's body, and throws if Kubo gave up part of the way through. */
  async readWhole(response: IncomingMessage): Promise<Uint8Array> {
    const body = await readBody(response, 'Kubo', LARGEST_ANSWER);
    this.checkTrailers(response);
    return body;
  }

  async bytes(name: string, query?: KuboQuery, options?: CallOptions): Promise<Uint8Array> {
    return this.readWhole(
      await this.open(name, query, { ...options, signal: options?.signal ?? AbortSignal.timeout(CALL_MS) }),
    );
  }

  async json<T>(schema: z.ZodType<T>, name: string, query?: KuboQuery, options?: CallOptions): Promise<T> {
    const text = Buffer.from(await this.bytes(name, query, options)).toString();
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw new FiveleafError('unsupported', `${new URL(this.url).host} does not answer as Kubo’s RPC does.`);
    }
  }

  #failure(message: string): FiveleafError {
    if (!tellsOfFullDisk(message)) return new FiveleafError('refused', message);
    this.fullDisk.emit();
    return new FiveleafError('internal', `Kubo cannot store that: ${DISK_FULL.cause}. ${DISK_FULL.remedy}`);
  }
}
