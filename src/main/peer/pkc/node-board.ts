import { Emitter } from '../../process/emitter';
import type { BoardSource } from './board-source';
import { isRecordFault, readingError } from './problems';
import { connectToNode, type RpcConnection } from './rpc-connection';
import type { Community, Pkc } from './types';

interface Link extends RpcConnection {
  community: Community;
}

/** A board that is read and posted to through a PKC RPC node. That node verifies it, and is trusted to. */
export class NodeBoard implements BoardSource {
  readonly changes = new Emitter<void>();
  readonly address: string;
  readonly #rpcUrl: string;
  #link: Link;
  #relinking: Promise<void> | undefined;
  #fault: unknown;

  static async open(rpcUrl: string, address: string): Promise<NodeBoard> {
    return new NodeBoard(rpcUrl, address, await connect(rpcUrl, address));
  }

  private constructor(rpcUrl: string, address: string, link: Link) {
    this.#rpcUrl = rpcUrl;
    this.address = address;
    this.#link = this.#listenTo(link);
  }

  get pkc(): Pkc {
    return this.#link.pkc;
  }

  get community(): Community {
    return this.#link.community;
  }

  /** The node pushes each record, so the one at hand is its newest. */
  async whenFresh(signal: AbortSignal): Promise<void> {
    await this.whenReachable();
    while (!this.community.raw.communityIpfs) {
      if (this.#fault) throw readingError(this.#fault, 'the board');
      this.#link.lost.signal.throwIfAborted();
      await this.changes.next(signal);
    }
  }

  async whenReachable(): Promise<void> {
    if (!this.#link.lost.signal.aborted) return;
    await (this.#relinking ??= this.#relink().finally(() => (this.#relinking = undefined)));
  }

  async close(): Promise<void> {
    await this.#relinking?.catch(() => undefined);
    await this.#link.close();
  }

  async #relink(): Promise<void> {
    await this.#link.close();
    this.#link = this.#listenTo(await connect(this.#rpcUrl, this.address));
  }

  #listenTo(link: Link): Link {
    const note = (fault: unknown): void => {
      this.#fault = fault;
      this.changes.emit();
    };
    link.community.on('update', () => note(undefined));
    link.community.on('error', (error) => isRecordFault(error) && note(error));
    link.lost.signal.addEventListener('abort', () => this.changes.emit());
    link.community.update().catch((error: unknown) => link.lost.abort(error));
    return link;
  }
}

async function connect(rpcUrl: string, address: string): Promise<Link> {
  const connection = await connectToNode({ rpcUrl });
  try {
    return { ...connection, community: await connection.pkc.createCommunity({ address }) };
  } catch (error) {
    await connection.close();
    throw error;
  }
}
