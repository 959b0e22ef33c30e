import { createServer, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { ComponentLogger, Upgrader } from '@libp2p/interface';
import { multiaddr } from '@multiformats/multiaddr';
import { createWebSocketStream, WebSocketServer } from 'ws';
import type { Visit } from '../../reachability/gate';
import type { Carrier } from '../../reachability/listeners';
import { hostPart } from '../../reachability/own-addresses';
import { AddressBudget } from './address-budget';
import { SocketConnection } from './socket-connection';

/** Noise's frames are 64 KB, and a client may send several in one message. */
const MOST_MESSAGE_BYTES = 1024 * 1024;

export interface InboundComponents {
  upgrader: Upgrader;
  logger: ComponentLogger;
}

/**
 * Makes libp2p connections of the sockets that Fiveleaf's own listeners have accepted. libp2p's listeners cannot change
 * port or certificate while they run, and count a WebSocket only once its TLS and HTTP handshakes are over.
 */
export class Inbound {
  readonly budget = new AddressBudget();
  readonly #components: InboundComponents;
  readonly #visits = new WeakMap<Duplex, Visit>();
  readonly #webSockets = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: MOST_MESSAGE_BYTES });
  readonly #http = createServer((_request, response) => {
    response.writeHead(426, { connection: 'close', upgrade: 'websocket' }).end('This is a libp2p node.\n');
  }).on('upgrade', (request, socket, head) => this.#openWebSocket(request, socket, head));

  constructor(components: InboundComponents) {
    this.#components = components;
  }

  accept(socket: Socket, carrier: Carrier, visit: Visit): void {
    if (carrier === 'tcp') return this.#upgrade(socket, visit, '');
    this.#visits.set(socket, visit);
    this.#http.emit('connection', socket);
  }

  #openWebSocket(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const visit = this.#visits.get(socket);
    if (!visit) return void socket.destroy();
    this.#webSockets.handleUpgrade(request, socket, head, (webSocket) => {
      const stream = createWebSocketStream(webSocket);
      // The stream ends when the WebSocket closes, but closes only if that end is read.
      webSocket.once('close', () => stream.destroy());
      this.#upgrade(stream, visit, '/tls/ws');
    });
  }

  #upgrade(stream: Duplex, { ip, port, establish }: Visit, suffix: string): void {
    const { upgrader, logger } = this.#components;
    const connection = new SocketConnection(stream, (bytes) => this.budget.charge(ip, bytes), {
      // A link-local address comes with its interface's name, which a multiaddr has no place for here.
      remoteAddr: multiaddr(`${hostPart(ip.replace(/%.*/, ''))}/tcp/${port}${suffix}`),
      direction: 'inbound',
      log: logger.forComponent('fiveleaf:inbound'),
    });
    const closed = new AbortController();
    stream.once('close', () => closed.abort());
    upgrader.upgradeInbound(connection, { signal: closed.signal }).then(establish, () => stream.destroy());
  }
}
