import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { messageOf } from '#shared/model/errors';
import type { Network } from '#shared/model/network';
import { listenHost } from '../listen-address';

const RETRY_MS = 2_000;

export interface PortParts {
  network: Network;
  onSocket(socket: Socket): void;
  /** Called when a port that was in use has been got. */
  onChange(): void;
  stopped: AbortSignal;
}

function describeFault(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  if (code === 'EADDRINUSE') return 'is in use by another program';
  if (code === 'EACCES') return 'needs an administrator’s rights, unlike most ports above 1023';
  return `cannot be opened (${messageOf(error)})`;
}

/** A TCP port that the node listens on. If it cannot be opened, it is tried again until it can. */
export class Port {
  /** The port's number, while it is open. */
  number: number | undefined;
  hasIpv6 = false;
  /** Why the port is not open, worded to follow "Port 4001". */
  fault: string | undefined;
  readonly wanted: number;
  readonly #parts: PortParts;

  private constructor(wanted: number, parts: PortParts) {
    this.wanted = wanted;
    this.#parts = parts;
  }

  /** Resolves after the first try. Port 0 is any free port. */
  static async open(wanted: number, parts: PortParts): Promise<Port> {
    const port = new Port(wanted, parts);
    await port.#try();
    return port;
  }

  async #try(): Promise<void> {
    const { network, stopped, onChange } = this.#parts;
    if (stopped.aborted) return;
    try {
      const { port } = (await this.#listen(listenHost(network), this.wanted)).address() as AddressInfo;
      // A computer with no IPv6 refuses the second socket, and is then reached over IPv4 alone.
      this.hasIpv6 = network === 'public' && (await this.#listen('::', port).then(Boolean, () => false));
      const wasRefused = this.fault !== undefined;
      [this.number, this.fault] = [port, undefined];
      if (wasRefused) onChange();
    } catch (error) {
      this.fault = describeFault(error);
      setTimeout(() => void this.#try(), RETRY_MS).unref();
    }
  }

  async #listen(host: string, port: number): Promise<Server> {
    const { onSocket, stopped } = this.#parts;
    const server = createServer({ noDelay: true, keepAlive: true }, onSocket);
    await once(server.listen({ host, port, ipv6Only: host === '::' }), 'listening');
    if (stopped.aborted) server.close();
    stopped.addEventListener('abort', () => server.close());
    // Accepting fails when the process runs out of file descriptors, and works again once some are free.
    return server.on('error', () => undefined);
  }
}
