import { once } from 'node:events';
import { WebSocket } from 'ws';
import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withoutKey } from '#common/manager-files/locations';
import { orAbort, withDeadline } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import { parseJson } from '../wire/board-record';
import { lenient } from '../wire/shapes';

const errorSchema = z.object({
  code: lenient(z.union([z.string(), z.number()])),
  message: lenient(z.string()),
  details: lenient(z.object({ publishThrowError: lenient(z.boolean()), newPublishingState: lenient(z.string()) })),
});
const messageSchema = z.union([
  z.object({ params: z.object({ subscription: z.number(), event: z.string(), result: z.unknown().optional() }) }),
  z.object({ id: z.number(), result: z.unknown().optional(), error: z.unknown().optional() }),
]);
/** pkc-js lists addresses up to 0.0.128, and objects since. */
const boardsSchema = z.object({
  communities: z.array(
    z.union([
      z.string(),
      z.object({ name: lenient(z.string()), publicKey: z.string(), started: lenient(z.boolean()) }),
    ]),
  ),
});

type Hear = (event: string, result: unknown) => void;

export interface ConnectionOptions {
  rpcUrl: string;
  userAgent?: string;
}

/** A board that the node hosts. */
export interface ListedBoard {
  address: string;
  /** Only a newer node gives `key` and `started`. */
  key?: string;
  started?: boolean | undefined;
}

/** An error as the node sent it, in an answer or an event. */
export class NodeError extends Error {
  readonly code: string;
  /** Whether the node has given up on the publication that this is about. */
  readonly endsPublishing: boolean;

  constructor(sent: unknown) {
    const { code = '', message = 'The node gave no reason.', details } = errorSchema.safeParse(sent).data ?? {};
    // The details are left out, since they can hold whole records and keys.
    super([code, message.slice(0, 300)].filter(Boolean).join(': '));
    this.code = String(code);
    this.endsPublishing = details?.publishThrowError === true || details?.newPublishingState === 'failed';
  }
}

export function paramsOfBoard(address: string): { name: string } | { publicKey: string } {
  return address.includes('.') ? { name: address } : { publicKey: address };
}

/** JSON-RPC to a PKC node of any version. No error message shows the secret key in the node's URL. */
export class NodeConnection {
  /** Aborted when the socket drops. No subscription survives that, so the caller must connect anew. */
  readonly lost = new AbortController();
  /** The node's URL, without its key. */
  readonly where: string;
  boards: ListedBoard[] = [];
  readonly boardChanges = new Emitter<void>();
  readonly #socket: WebSocket;
  readonly #calls = new Map<number, PromiseWithResolvers<unknown>>();
  readonly #subscriptions = new Map<number, Hear>();
  /** A node may send a subscription's first events before it has sent the subscription's id. */
  #early: { subscription: number; event: string; result?: unknown }[] = [];
  #subscribing = 0;
  #nextId = 1;

  /** Returns once the node has said which boards it has. */
  static async open({ rpcUrl, userAgent }: ConnectionOptions): Promise<NodeConnection> {
    if (!/^wss?:$/.test(URL.parse(rpcUrl)?.protocol ?? ''))
      throw new FiveleafError('refused', 'An RPC URL starts with ws:// or wss://.');
    const headers = userAgent ? { 'user-agent': userAgent } : {};
    const node = new NodeConnection(
      new WebSocket(rpcUrl, { headers, maxPayload: LIMITS.listBytes }),
      withoutKey(rpcUrl),
    );
    const late = (): Error =>
      new FiveleafError('unreachable', `No answer came from the PKC RPC node at ${node.where}.`);
    try {
      await withDeadline(LIMITS.reachSeconds, late, (signal) => node.#listBoards(signal));
      return node;
    } catch (error) {
      node.close();
      throw error;
    }
  }

  private constructor(socket: WebSocket, where: string) {
    this.#socket = socket;
    this.where = where;
    socket.on('message', (data: Buffer) => this.#take(parseJson(data)));
    // An error is followed by `close`.
    socket.on('error', () => undefined);
    socket.on('close', () =>
      this.lost.abort(new FiveleafError('unreachable', `The connection to the PKC RPC node at ${where} was lost.`)),
    );
  }

  async call(method: string, params?: object): Promise<unknown> {
    const id = this.#nextId++;
    const answer = Promise.withResolvers<unknown>();
    this.#calls.set(id, answer);
    this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params: params ? [params] : [] }));
    return orAbort(answer.promise, this.lost.signal).finally(() => this.#calls.delete(id));
  }

  /** Returns the subscription's id. `hear` gets its events until the signal aborts. */
  async subscribe(method: string, params: object | undefined, hear: Hear, signal?: AbortSignal): Promise<number> {
    this.#subscribing++;
    try {
      const { subscriptionId } = z.object({ subscriptionId: z.number() }).parse(await this.call(method, params));
      const end = (): void => {
        this.#subscriptions.delete(subscriptionId);
        // A node that has gone has dropped the subscription too.
        this.call('unsubscribe', { subscriptionId }).catch(() => undefined);
      };
      this.#subscriptions.set(subscriptionId, hear);
      if (signal?.aborted) end();
      else signal?.addEventListener('abort', end);
      for (const { subscription, event, result } of this.#early)
        if (subscription === subscriptionId) this.#subscriptions.get(subscriptionId)?.(event, result);
      return subscriptionId;
    } finally {
      if (--this.#subscribing === 0) this.#early = [];
    }
  }

  close(): void {
    this.#socket.terminate();
  }

  async #listBoards(signal: AbortSignal): Promise<void> {
    await once(this.#socket, 'open', { signal }).catch((error: unknown) => {
      const isKeyWrong = error instanceof Error && /\b40[13]\b/.test(error.message);
      const cause = isKeyWrong ? 'it refused the key in the URL' : 'it is not running, or the URL is wrong';
      throw new FiveleafError('unreachable', `Cannot connect to the PKC RPC node at ${this.where}: ${cause}.`);
    });
    const hear: Hear = (event, result) => {
      const listed = event === 'communitieschange' ? boardsSchema.safeParse(result).data : undefined;
      if (!listed) return;
      this.boards = listed.communities.map((board) =>
        typeof board === 'string'
          ? { address: board }
          : { address: board.name ?? board.publicKey, key: board.publicKey, started: board.started },
      );
      this.boardChanges.emit();
    };
    const listing = this.boardChanges.next(AbortSignal.any([signal, this.lost.signal]));
    await Promise.all([listing, this.subscribe('communitiesSubscribe', undefined, hear)]);
  }

  #take(json: unknown): void {
    const message = messageSchema.safeParse(json).data;
    if (!message) return;
    if ('id' in message) {
      const answer = this.#calls.get(message.id);
      return message.error == null ? answer?.resolve(message.result) : answer?.reject(new NodeError(message.error));
    }
    const { subscription, event, result } = message.params;
    const hear = this.#subscriptions.get(subscription);
    if (hear) hear(event, result);
    else if (this.#subscribing > 0) this.#early.push(message.params);
  }
}
