import type { Socket } from 'node:net';
import { TLSSocket, type SecureContext } from 'node:tls';
import type { Network } from '#shared/model/network';
import { Gate, type Visit } from './gate';
import { Port } from './port';

/** The first byte of a TLS handshake. A libp2p dialler's is the length of its protocol's name, 19. */
const TLS_HANDSHAKE = 0x16;

export type Carrier = 'tcp' | 'webSocket';

export interface ListenerParts {
  network: Network;
  /** Hands a connection to the engine. A WebSocket's has been decrypted, and starts with an HTTP request. */
  accept(socket: Socket, carrier: Carrier, visit: Visit): void;
  secureContext(): SecureContext | undefined;
  onChange(): void;
  stopped: AbortSignal;
}

/** The ports that this process listens on. Each takes both libp2p over TCP and, given a certificate, TLS. */
export class Listeners {
  readonly #parts: ListenerParts;
  readonly #gate = new Gate();
  /** The port that invites name, unless the engine listens on it itself. */
  #usual: Port | undefined;
  /** The port that is used for as long as the usual one cannot be had. */
  #other: Pick<Port, 'number' | 'hasIpv6'> | undefined;
  #webSocket: Port | undefined;

  constructor(parts: ListenerParts) {
    this.#parts = parts;
  }

  /** `usual` is 0 at the first start. `ofEngine` is the port of an engine that listens by itself. */
  async openPeerPort(usual: number, ofEngine?: number): Promise<void> {
    if (ofEngine === undefined || (usual !== 0 && usual !== ofEngine)) this.#usual = await this.#open(usual);
    if (ofEngine !== undefined) this.#other = { number: ofEngine, hasIpv6: true };
    else if (this.#usual?.number === undefined) this.#other = await this.#open(0);
  }

  async openWebSocketPort(wanted: number): Promise<void> {
    this.#webSocket = wanted === this.#usual?.wanted ? this.#usual : await this.#open(wanted);
  }

  /** Makes the peers' port serve browsers too, so that a router has only one port to forward. */
  shareWithWebSockets(): void {
    this.#webSocket = this.#usual;
  }

  get peerPort(): Pick<Port, 'number' | 'hasIpv6'> | undefined {
    return this.#usual?.number === undefined ? this.#other : this.#usual;
  }

  get webSocketPort(): number | undefined {
    return this.#webSocket?.number;
  }

  closeConnections(): void {
    this.#gate.closeAll();
  }

  warnings(): string[] {
    const [usual, webSocket] = [this.#usual, this.#webSocket];
    const retry = 'Fiveleaf takes it as soon as it can.';
    return [
      usual?.fault &&
        `Port ${usual.wanted} ${usual.fault}, so this node is on port ${this.#other?.number ?? 'none'} for now. Earlier invites and a forwarded port do not lead there. ${retry}`,
      webSocket?.fault && `Port ${webSocket.wanted} ${webSocket.fault}, so browsers cannot connect. ${retry}`,
    ].flatMap((warning) => warning || []);
  }

  #open(port: number): Promise<Port> {
    return Port.open(port, { ...this.#parts, onSocket: (socket) => this.#receive(socket) });
  }

  #receive(socket: Socket): void {
    const visit = this.#gate.admit(socket);
    if (!visit) return;
    socket.once('data', (first: Buffer) => {
      socket.pause().unshift(first);
      if (first[0] !== TLS_HANDSHAKE) return this.#parts.accept(socket, 'tcp', visit);
      const secureContext = this.#parts.secureContext();
      if (!secureContext) return void socket.destroy();
      const secure = new TLSSocket(socket, { isServer: true, secureContext, ALPNProtocols: ['http/1.1'] });
      secure.on('error', () => secure.destroy()).once('close', () => socket.destroy());
      this.#parts.accept(secure, 'webSocket', visit);
    });
  }
}
