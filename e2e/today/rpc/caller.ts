import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { Fields } from '../wire/json';

/** A bare client of an RPC node, as its owner's other tools would be. */
export class RpcCaller {
  /** Every answer and notification, in the order that they came. */
  readonly heard: Fields[] = [];
  readonly #socket: WebSocket;
  #calls = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket
      .setMaxListeners(0)
      .on('message', (data: Buffer) => this.heard.push(JSON.parse(data.toString())));
  }

  static async connect(url: string): Promise<RpcCaller> {
    const socket = new WebSocket(url);
    const caller = new RpcCaller(socket);
    await once(socket, 'open');
    return caller;
  }

  /** Rejects with an error that has the node's `code`. */
  async call(method: string, params?: Fields): Promise<Fields> {
    const id = ++this.#calls;
    this.#socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params: params ? [params] : [] }));
    const { result, error } = await this.#when((message) => message.id === id);
    if (error) throw Object.assign(new Error(error.message), { code: error.code });
    return result;
  }

  /** The result of the subscription's first such event, past or to come, for which `matches` holds. */
  async event(
    { subscriptionId }: Fields,
    event: string,
    matches: (result: Fields) => unknown = () => true,
  ): Promise<Fields> {
    const isIt = ({ params }: Fields) =>
      params?.subscription === subscriptionId && params.event === event && matches(params.result);
    return (await this.#when(isIt)).params.result;
  }

  #when(isIt: (message: Fields) => unknown): Promise<Fields> {
    return new Promise((resolve, reject) => {
      const look = () => {
        const found = this.heard.find(isIt);
        if (found) resolve(found);
        else if (this.#socket.readyState === WebSocket.OPEN) return;
        else reject(new Error('The RPC connection is closed.'));
        this.#socket.off('message', look).off('close', look);
      };
      this.#socket.on('message', look).on('close', look);
      look();
    });
  }
}
