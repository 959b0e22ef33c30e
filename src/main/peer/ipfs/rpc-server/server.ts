import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf } from '#shared/model/errors';
import { bearerToken, foreignHeader, newToken, tokensMatch } from '#common/http/request-guard';
import { RpcCall, type RpcCommands, type RpcReply } from './call';

const PREFIX = '/api/v0/';
const JSON_TYPE = { 'content-type': 'application/json' };
/** `files/rm` and `block/rm` list all that they remove in the URL. */
const MAX_HEADER_BYTES = 2 * 1024 * 1024;
/** A subscriber that falls this far behind is cut off. */
const MAX_BACKLOG_BYTES = 32 * 1024 * 1024;
/** `fetch` gives up on a response that is silent for five minutes. */
const HEARTBEAT_MS = 60_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

export interface RpcServer {
  url: string;
  authorization: string;
  /** Ends every call, and waits until none is running. */
  close(): Promise<void>;
}

type Forward = (request: IncomingMessage, response: ServerResponse, call: string) => Promise<void>;

/** Serves the commands on loopback, in the manner of Kubo's RPC. Any other command goes to `forward`. */
export async function startRpcServer(commands: RpcCommands, forward?: Forward): Promise<RpcServer> {
  const token = newToken();
  const running = new Set<Promise<void>>();
  // Idle connections stay open: closing one just as the client reuses it would fail that call.
  const server = createServer({ maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: 0 }, (request, response) => {
    const foreign = foreignHeader(request);
    if (foreign) return fail(response, 403, `The ${foreign} header is not this node's.`);
    if (!tokensMatch(bearerToken(request), token)) return fail(response, 401, 'The token is missing or wrong.');
    if (request.method !== 'POST') return fail(response, 405, 'Only POST is allowed.');
    const answering = answer(commands, request, response, forward).finally(() => running.delete(answering));
    running.add(answering);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/api/v0`,
    authorization: `Bearer ${token}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await Promise.all(running);
    },
  };
}

async function answer(
  commands: RpcCommands,
  request: IncomingMessage,
  response: ServerResponse,
  forward?: Forward,
): Promise<void> {
  const url = URL.parse(request.url ?? '', 'http://127.0.0.1');
  const name = url?.pathname.startsWith(PREFIX) ? url.pathname.slice(PREFIX.length) : '';
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (url && name && !command && forward) {
    return forward(request, response, name + url.search).catch((error: unknown) =>
      fail(response, 500, messageOf(error)),
    );
  }
  if (url === null || command === undefined) return fail(response, 404, `unknown command "${name}"`);

  const ended = new AbortController();
  response.once('close', () => ended.abort(new Error('context canceled')));
  const call = new RpcCall(request, url.searchParams, ended.signal);
  let timer: NodeJS.Timeout | undefined;
  try {
    const timeoutMs = call.durationMs('timeout');
    if (timeoutMs) {
      // The client turns these words of Kubo's into its TimeoutError.
      timer = setTimeout(() => ended.abort(new Error('context deadline exceeded')), Math.min(timeoutMs, MAX_TIMER_MS));
    }
    await send(response, await command(call), ended.signal);
  } catch (error) {
    fail(response, 500, messageOf(ended.signal.aborted ? ended.signal.reason : error));
  } finally {
    clearTimeout(timer);
  }
}

async function send(response: ServerResponse, reply: RpcReply, ended: AbortSignal): Promise<void> {
  if (reply === undefined) response.end();
  else if ('bytes' in reply) response.writeHead(200, { 'content-type': 'application/octet-stream' }).end(reply.bytes);
  else if ('json' in reply) response.writeHead(200, JSON_TYPE).end(toLine(reply.json));
  else if ('lines' in reply) response.writeHead(200, JSON_TYPE).end(reply.lines.map(toLine).join(''));
  else {
    ended.throwIfAborted();
    const write = (line: object): void => {
      if (response.writableLength > MAX_BACKLOG_BYTES) response.destroy();
      else response.write(toLine(line));
    };
    const unsubscribe = reply.subscribe(write);
    // The client takes the headers to mean that it is subscribed, and skips lines that are no message.
    response.writeHead(200, JSON_TYPE).flushHeaders();
    const heartbeat = setInterval(() => write({}), HEARTBEAT_MS);
    await once(ended, 'abort');
    clearInterval(heartbeat);
    unsubscribe();
    response.end();
  }
}

function fail(response: ServerResponse, status: number, message: string): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, JSON_TYPE).end(toLine({ Message: message, Code: 0, Type: 'error' }));
}

function toLine(value: object): string {
  return `${JSON.stringify(value)}\n`;
}
