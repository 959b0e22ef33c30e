import { connect, type Socket } from 'node:net';
import type { Link } from '../reachability/dial-ins';
import type { Visit } from '../reachability/gate';
import type { Carrier } from '../reachability/listeners';
import { hostPart } from '../reachability/own-addresses';

/**
 * Passes connections from Fiveleaf's own listeners on to Kubo, over loopback. Kubo can neither serve a certificate from
 * a file, nor move to another port while it runs.
 */
export class HandOver {
  readonly #ports: Partial<Record<Carrier, number>>;
  /** The visitors, by the loopback port that Kubo sees each come from. */
  readonly #visits = new Map<number, { visit: Visit; carrier: Carrier }>();

  constructor(ports: Partial<Record<Carrier, number>>) {
    this.#ports = ports;
  }

  accept(socket: Socket, carrier: Carrier, visit: Visit): void {
    const port = this.#ports[carrier];
    if (port === undefined) return void socket.destroy();
    const kubo = connect({ host: '127.0.0.1', port, noDelay: true }, () => {
      const { localPort = 0 } = kubo;
      this.#visits.set(localPort, { visit, carrier });
      kubo.once('close', () => this.#visits.delete(localPort));
    });
    kubo.on('error', () => kubo.destroy()).once('close', () => socket.destroySoon());
    socket.once('close', () => kubo.destroy());
    socket.pipe(kubo).pipe(socket);
  }

  /** Gives a connection that Kubo lists the visitor's real address. That Kubo lists it shows the handshake is done. */
  trace(link: Link): Link {
    const port = link.isInbound && /^\/ip4\/127\.0\.0\.1\/tcp\/(\d+)/.exec(link.address)?.[1];
    const { visit, carrier } = this.#visits.get(Number(port)) ?? {};
    if (!visit) return link;
    visit.establish();
    return { ...link, address: `${hostPart(visit.ip)}/tcp/${visit.port}${carrier === 'webSocket' ? '/tls/ws' : ''}` };
  }
}
