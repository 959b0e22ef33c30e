import { randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Board, Surroundings } from '../board/board';
import type { Client } from '../client/client';
import { isObject, parseJson, type Fields } from '../wire/json';
import { SUCCESS, type Call, type Methods } from './call';
import { errorObject } from './error';
import { Hosting } from './hosting';
import { publishingMethods } from './publishing';
import { readingMethods } from './reading';

export interface LoggedCall {
  method: string;
  params: Fields;
  /** Set if the call was answered with an error. */
  error?: { code?: string | number; message: string };
}

/** Today's RPC node: JSON-RPC 2.0 over a WebSocket. Every client counts as remote, and so needs the key. */
export class RpcNode {
  /** The node's URL, which ends in its access key. */
  url = '';
  readonly calls: LoggedCall[] = [];
  /** Whether a subscription's first notifications come before the answer that gives its id. */
  notifiesEarly = true;
  /** While set, new connections are broken off, as if the node were down. Its boards go on. */
  isDown = false;
  /** If this is true of a call, the call is carried out and every connection is dropped in place of its answer. */
  dropAt: ((call: LoggedCall) => boolean) | undefined;
  readonly #path = `/${randomBytes(12).toString('hex')}`;
  readonly #hosting: Hosting;
  readonly #methods: Methods;
  readonly #server = new WebSocketServer({
    host: '127.0.0.1',
    port: 0,
    verifyClient: ({ req }, decide) => (this.isDown ? req.socket.destroy() : decide(req.url === this.#path, 403)),
  });

  constructor(around: Surroundings, client: Client) {
    this.#hosting = new Hosting(around);
    this.#methods = {
      ...this.#hosting.methods,
      ...readingMethods(client, this.#hosting, around.names),
      ...publishingMethods(client),
    };
    this.#server.on('connection', (socket) => this.#connect(socket));
  }

  async start(): Promise<this> {
    await once(this.#server, 'listening');
    this.url = `ws://127.0.0.1:${(this.#server.address() as AddressInfo).port}${this.#path}`;
    return this;
  }

  get boards(): Board[] {
    return this.#hosting.boards;
  }

  /** The names of the challenges and sorts that the node has. Delete one for a node that lacks it. */
  get installed(): Set<string> {
    return this.#hosting.installed;
  }

  get connections(): number {
    return this.#server.clients.size;
  }

  /** Makes a board one of this node's own. */
  host(board: Board): Board {
    return this.#hosting.add(board);
  }

  /** Drops every client's connection, which ends its subscriptions and its publications in flight. */
  dropConnections(): void {
    for (const socket of this.#server.clients) socket.terminate();
  }

  async stop(): Promise<void> {
    this.dropConnections();
    this.#server.close();
    await Promise.all(this.boards.map((board) => board.stop()));
  }

  #connect(socket: WebSocket): void {
    const subscriptions = new Map<number, AbortController>();
    socket.on('error', () => undefined);
    socket.on('close', () => subscriptions.forEach((subscription) => subscription.abort()));
    socket.on('message', (data: Buffer) => void this.#handle(socket, subscriptions, parseJson(data)));
  }

  async #handle(socket: WebSocket, subscriptions: Map<number, AbortController>, request: unknown): Promise<void> {
    const write = (message: Fields) => socket.send(JSON.stringify({ jsonrpc: '2.0', ...message }));
    if (request === undefined) return write({ id: null, error: { code: -32700, message: 'Parse error' } });
    if (!isObject(request) || request.jsonrpc !== '2.0' || typeof request.method !== 'string')
      return write({ id: (request as Fields | null)?.id ?? null, error: { code: -32600, message: 'Invalid Request' } });
    const logged: LoggedCall = { method: request.method, params: request.params?.[0] ?? {} };
    this.calls.push(logged);

    let subscriptionId: number | undefined;
    let withheld: Fields[] | undefined = this.notifiesEarly ? undefined : [];
    const call: Call = {
      subscribe(method) {
        const [id, controller] = [randomInt(1, 2 ** 48 - 1), new AbortController()];
        subscriptions.set((subscriptionId = id), controller);
        const send = (event: string, result: object) => {
          const notification = { method, params: { subscription: id, event, result } };
          if (withheld) withheld.push(notification);
          else if (!controller.signal.aborted) write(notification);
        };
        return { id, signal: controller.signal, send };
      },
    };
    const methods: Methods = {
      ...this.#methods,
      unsubscribe(params) {
        subscriptions.get(params.subscriptionId)?.abort();
        return SUCCESS;
      },
    };

    let result: object | undefined;
    try {
      if (!Object.hasOwn(methods, logged.method)) logged.error = { code: -32601, message: 'Method not found' };
      else result = (await methods[logged.method]!(logged.params, call)) ?? { subscriptionId };
    } catch (error) {
      logged.error = errorObject(error);
    }
    if (this.dropAt?.(logged)) return this.dropConnections();
    if (request.id !== undefined) write({ id: request.id, result, error: logged.error });
    withheld?.forEach(write);
    withheld = undefined;
  }
}
