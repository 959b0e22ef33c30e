import { isIPv4 } from 'node:net';
import type { PrivateKey } from '@libp2p/interface';
import { LISTENING_DEFAULTS, type ListeningSettings } from '#shared/model/listening';
import { isPublicAddress, isPublicHost } from '#common/http/public-address';
import type { WebClient } from '#common/http/web-client';
import type { ReachEvidence } from '#common/reach-evidence';
import type { EngineOptions } from '../engine';
import type { Keychain } from '../store/keychain';
import { familyOf } from './dial-ins';
import { Listeners, type ListenerParts } from './listeners';
import { hostPart, ipOf, tcpAddresses, type AddressFacts } from './own-addresses';
import { PortMapper } from './port-mapper';
import { PublicHost } from './public-host';
import { certificateSource, WebSockets } from './web-sockets';

export interface EntranceParts extends Pick<ListenerParts, 'accept' | 'onChange' | 'stopped'> {
  options: EngineOptions;
  keys: Keychain;
  privateKey: PrivateKey;
  web: WebClient;
  /** The IP addresses of this computer's interfaces. */
  interfaces(): string[];
  /** Present if the engine listens by itself, and has the router map that port. */
  enginePort?: number;
}

/** The ways into this node: its ports, their mappings on the router, and its certificate. */
export class Entrances {
  readonly mapper: PortMapper;
  readonly webSockets: WebSockets;
  readonly host: PublicHost;
  readonly #parts: EntranceParts;
  readonly #settings: ListeningSettings;
  readonly #listeners: Listeners;
  readonly #hostWarnings: string[] = [];

  constructor(parts: EntranceParts) {
    const { network, folder, listening = LISTENING_DEFAULTS } = parts.options;
    this.#parts = parts;
    this.#settings = listening;
    if (network === 'public' && listening.publicHost && !isPublicHost(listening.publicHost)) {
      this.#hostWarnings.push(
        `Others cannot connect to ${listening.publicHost}, so the setting publicHost is ignored.`,
      );
      this.#settings = { ...listening, publicHost: '' };
    }
    this.host = new PublicHost(network === 'public' ? this.#settings.publicHost : '');
    this.webSockets = new WebSockets(network, this.#settings, { ...parts, folder });
    this.#listeners = new Listeners({
      ...parts,
      network,
      secureContext: () => this.webSockets.context,
      onChange: () => {
        this.mapper.hurry();
        parts.onChange();
      },
    });
    this.mapper = new PortMapper({
      ...parts,
      localIps: () => (this.#needsRouter() ? parts.interfaces().filter((ip) => isIPv4(ip)) : []),
      ports: () => this.#ownPorts(),
    });
  }

  async open(): Promise<void> {
    const { keys, enginePort, stopped } = this.#parts;
    const { peerPort, webSocketPort } = this.#settings;
    const usual = peerPort || (await keys.identity()).port;
    await this.#listeners.openPeerPort(usual, enginePort);
    const port = usual || (this.#listeners.peerPort?.number ?? 0);
    keys.rememberPort(port);
    await this.webSockets.start(stopped);
    if (!certificateSource(this.#settings)) return;
    if (webSocketPort) await this.#listeners.openWebSocketPort(webSocketPort);
    else if (enginePort === undefined) this.#listeners.shareWithWebSockets();
    else await this.#listeners.openWebSocketPort(port + 1);
  }

  closeConnections(): void {
    this.#listeners.closeConnections();
  }

  /** Asks the router for the ports. A node that only reads leaves the router alone until it has to be dialled. */
  mapPorts(): void {
    if (this.#parts.options.network === 'public' && this.#ownPorts().length > 0) this.mapper.start();
  }

  tcpAddresses(facts: Pick<AddressFacts, 'ofEngine' | 'triesCaller'>): string[] {
    const { number: port, hasIpv6 = false } = this.#listeners.peerPort ?? {};
    const [{ network }, interfaces] = [this.#parts.options, this.#parts.interfaces()];
    return tcpAddresses({ ...facts, ...this.#settings, network, interfaces, port, hasIpv6, router: this.mapper });
  }

  webSocketAddresses(tcp: string[]): string[] {
    const port = this.#listeners.webSocketPort;
    if (port === undefined) return [];
    const isOwn = (host: string): boolean => this.#parts.interfaces().includes(host);
    const ips = new Set([...this.host.ips, ...tcp.flatMap((address) => ipOf(address) ?? [])]);
    return this.webSockets.addresses([...ips], (host) =>
      isOwn(host) ? port : (this.mapper.outsidePort(port) ?? port),
    );
  }

  /** The addresses for nodes on this computer or on its own network. */
  nearbyAddresses(): string[] {
    const port = this.#listeners.peerPort?.number;
    const ips = this.#parts.options.network === 'public' ? this.#parts.interfaces() : [];
    const nearby = [...ips.filter((ip) => isIPv4(ip) && !isPublicAddress(ip)), '127.0.0.1'];
    return port === undefined ? [] : nearby.map((ip) => `${hostPart(ip)}/tcp/${port}`);
  }

  evidence(): Omit<ReachEvidence, 'dialledIn' | 'boards'> {
    const [state, port] = [this.webSockets.state(), this.#listeners.webSocketPort];
    return {
      port: this.#listeners.peerPort?.number,
      publicFamilies: [...new Set(this.#parts.interfaces().filter(isPublicAddress).map(familyOf))],
      hostFault: this.#findHostFault(),
      router: this.#needsRouter() ? this.mapper.state : 'unasked',
      webSocket: { state: state === 'listening' && port === undefined ? 'faulty' : state, port },
      warnings: [...this.#hostWarnings, ...this.#listeners.warnings(), ...this.webSockets.warnings()],
    };
  }

  #findHostFault(): ReachEvidence['hostFault'] {
    if (this.host.isUnknown) return 'unknown';
    const own = [...this.#parts.interfaces(), this.mapper.outsideIp ?? ''].filter(isPublicAddress);
    // Behind a router with no UPnP this node's IPv4 address is not known, so there is nothing to compare.
    const comparable = this.host.ips.filter((ip) => own.some((each) => familyOf(each) === familyOf(ip)));
    return comparable.length > 0 && !comparable.some((ip) => own.includes(ip)) ? 'elsewhere' : undefined;
  }

  #needsRouter(): boolean {
    return !this.#parts.interfaces().some((ip) => isIPv4(ip) && isPublicAddress(ip));
  }

  #ownPorts(): number[] {
    const ports = new Set([this.#listeners.peerPort?.number, this.#listeners.webSocketPort]);
    return [...ports].flatMap((port) => (port === undefined || port === this.#parts.enginePort ? [] : port));
  }
}
