import type { IncomingMessage } from 'node:http';
import { parseDurationMs } from './duration';
import { readUpload } from './upload';

/** What a command answers: one JSON value, JSON lines, bytes, an endless stream of JSON lines, or nothing. */
export type RpcReply =
  | { json: object }
  | { lines: readonly object[] }
  | { bytes: Uint8Array }
  | { subscribe: (send: (line: object) => void) => () => void }
  | undefined;

export type RpcCommands = Record<string, (call: RpcCall) => RpcReply | Promise<RpcReply>>;

/** One request to the RPC. Its methods throw what Kubo would say of a parameter that is missing or malformed. */
export class RpcCall {
  /** Aborted when the client goes away, or its `timeout` is up. */
  readonly signal: AbortSignal;
  readonly #request: IncomingMessage;
  readonly #query: URLSearchParams;

  constructor(request: IncomingMessage, query: URLSearchParams, signal: AbortSignal) {
    this.#request = request;
    this.#query = query;
    this.signal = signal;
  }

  /** A copy of all the request's parameters. */
  query(): URLSearchParams {
    return new URLSearchParams(this.#query);
  }

  args(): string[] {
    return this.#query.getAll('arg');
  }

  arg(index = 0): string {
    const value = this.args()[index];
    if (value === undefined) throw new Error(`argument ${index + 1} is required`);
    return value;
  }

  text(name: string): string | undefined {
    return this.#query.get(name) ?? undefined;
  }

  flag(name: string, fallback = false): boolean {
    const value = this.text(name);
    if (value === undefined) return fallback;
    if (!['', 'true', 'false'].includes(value)) throw new Error(`option "${name}" must be true or false`);
    return value !== 'false';
  }

  count(name: string): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    if (!/^\d{1,15}$/.test(value)) throw new Error(`option "${name}" must be a whole number`);
    return Number(value);
  }

  durationMs(name: string): number | undefined {
    const value = this.text(name);
    return value === undefined ? undefined : parseDurationMs(value);
  }

  /** Refuses a value that the engine cannot honour, rather than quietly doing something else. */
  allowOnly(allowed: Record<string, string>): void {
    for (const [name, value] of Object.entries(allowed)) {
      if ((this.text(name) ?? value) !== value) throw new Error(`option "${name}" can only be ${value} on this node`);
    }
  }

  upload(maxBytes: number): Promise<{ name: string; bytes: Uint8Array }> {
    return readUpload(this.#request, maxBytes);
  }
}
