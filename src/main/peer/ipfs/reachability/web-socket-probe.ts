import { once } from 'node:events';
import { LRUCache } from 'lru-cache';
import { WebSocket } from 'ws';
import { LIMITS } from '#shared/model/limits';
import type { Network } from '#shared/model/network';
import { guardedLookup } from '#common/http/guarded-request';
import { isPublicAddress } from '#common/http/public-address';
import { mayDialStranger } from '../services/addresses';
import { isLoopback } from './gate';

const REMEMBER_MS = { open: 60_000, closed: 30_000 };
const SECURE_WEB_SOCKET =
  /^\/(?:ip[46]|dns[46]?)\/([^/]+)\/tcp\/(\d+)\/(?:wss|tls\/(?:sni\/([^/]+)\/)?ws)(?:\/p2p\/\w+)?$/;

/** Finds out whether a browser could connect to a seeder's address, by opening a WebSocket there as strictly. */
export class WebSocketProbe {
  readonly #network: Network;
  readonly #stopped: AbortSignal;
  readonly #results = new LRUCache<string, { isOpen: boolean; until: number }>({ max: 200 });

  constructor(network: Network, stopped: AbortSignal) {
    this.#network = network;
    this.#stopped = stopped;
  }

  /** Gives the last result, which is false until the first try has ended. */
  opens(address: string): boolean {
    const [, host = '', port, sni] = SECURE_WEB_SOCKET.exec(address) ?? [];
    const name = sni ?? host;
    if (!port || ![address, `/dns/${name}/tcp/1`].every((each) => mayDialStranger(this.#network, each))) return false;
    const { isOpen = false, until = 0 } = this.#results.get(address) ?? {};
    if (performance.now() >= until) {
      this.#results.set(address, { isOpen, until: Infinity });
      void this.#try(`wss://${name.includes(':') ? `[${name}]` : name}:${port}`).then((opened) =>
        this.#results.set(address, {
          isOpen: opened,
          until: performance.now() + REMEMBER_MS[opened ? 'open' : 'closed'],
        }),
      );
    }
    return isOpen;
  }

  async #try(url: string): Promise<boolean> {
    const lookup = guardedLookup(this.#network === 'public' ? isPublicAddress : isLoopback);
    const options = { lookup, handshakeTimeout: LIMITS.handshakeSeconds * 1000 };
    let socket: WebSocket | undefined;
    try {
      socket = new WebSocket(url, options).on('error', () => undefined);
      await once(socket, 'open', { signal: this.#stopped });
      return true;
    } catch {
      return false;
    } finally {
      socket?.terminate();
    }
  }
}
