import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

const TICKS_PER_SECOND = 20;

/** A TCP proxy on loopback. All its connections share one rate in each direction, as they would on a slow link. */
export class SlowLink {
  /** May be changed at any time. With 0 the link stands still. */
  bytesPerSecond: number;
  /** The bytes that have gone from the target to its clients. */
  downloaded = 0;
  port = 0;
  readonly #up = new Map<Socket, Socket>();
  readonly #down = new Map<Socket, Socket>();
  readonly #server = createServer({ allowHalfOpen: true });
  readonly #ticking = setInterval(() => {
    this.#pass(this.#up);
    this.downloaded += this.#pass(this.#down);
  }, 1000 / TICKS_PER_SECOND).unref();

  constructor(bytesPerSecond: number) {
    this.bytesPerSecond = bytesPerSecond;
  }

  async to(port: number): Promise<this> {
    this.#server.on('connection', (client) => {
      const target = connect({ port, host: '127.0.0.1', allowHalfOpen: true });
      this.#join(this.#up, client, target);
      this.#join(this.#down, target, client);
    });
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.port = (this.#server.address() as AddressInfo).port;
    return this;
  }

  /** Leads to a libp2p address, and returns the address to dial in its place. */
  async toPeer(address: string): Promise<string> {
    await this.to(Number(/\/tcp\/(\d+)/.exec(address)?.[1]));
    return address.replace(/\/tcp\/\d+/, `/tcp/${this.port}`);
  }

  /** Breaks every open connection. */
  cut(): void {
    for (const socket of [...this.#up.keys(), ...this.#down.keys()]) socket.destroy();
  }

  close(): void {
    clearInterval(this.#ticking);
    this.#server.close();
    this.cut();
  }

  #join(direction: Map<Socket, Socket>, from: Socket, to: Socket): void {
    direction.set(from, to);
    from
      .on('readable', () => undefined)
      .on('end', () => to.end())
      .on('error', () => to.destroy())
      .on('close', () => direction.delete(from));
  }

  #pass(direction: Map<Socket, Socket>): number {
    const busy = [...direction.keys()].filter((from) => from.readableLength > 0).length;
    const share = Math.ceil(this.bytesPerSecond / TICKS_PER_SECOND / Math.max(1, busy));
    let passed = 0;
    for (const [from, to] of direction) {
      const piece: Buffer | null = from.read(Math.min(share, from.readableLength));
      if (piece && to.writable) to.write(piece);
      passed += piece?.length ?? 0;
    }
    return passed;
  }
}
