import { isIP, isIPv4 } from 'node:net';
import type { Network } from '#shared/model/network';
import { isPublicAddress } from '#common/http/public-address';
import { mayDialStranger } from '../services/addresses';
import { CALLER } from '../services/trackers';

/** An interface can have many temporary IPv6 addresses, and readers try only a few of a peer's. */
const MOST_PER_FAMILY = 2;

export interface AddressFacts {
  network: Network;
  /** The IP addresses of this computer's interfaces. */
  interfaces: string[];
  publicHost: string;
  port: number | undefined;
  hasIpv6: boolean;
  router: { outsideIp: string | undefined; outsidePort(inside: number): number | undefined };
  /** The addresses that the engine has found for itself, such as Kubo's own mappings and relays. */
  ofEngine: string[];
  /** Whether to have trackers fill in the address that they see, when no public IPv4 address is known. */
  triesCaller: boolean;
}

export function hostPart(host: string, namedFamily: 4 | 6 = 4): string {
  return `/${isIP(host) ? `ip${isIP(host)}` : `dns${namedFamily}`}/${host}`;
}

export function isWebSocket(address: string): boolean {
  return /\/(?:tls\/(?:sni\/[^/]+\/)?ws|wss)$/.test(address) && !address.includes('/p2p-circuit');
}

/** The IP address that a multiaddr starts with, unless it leads through a relay. */
export function ipOf(address: string): string | undefined {
  return address.includes('/p2p-circuit') ? undefined : /^\/ip[46]\/([^/]+)/.exec(address)?.[1];
}

/** The addresses to give the trackers, apart from secure WebSockets. */
export function tcpAddresses(facts: AddressFacts): string[] {
  const { network, interfaces, publicHost, port, hasIpv6, router, ofEngine, triesCaller } = facts;
  const engines = ofEngine.filter((address) => mayDialStranger(network, address));
  if (port === undefined) return engines;
  const at = (host: string, tcpPort: number = port): string => `${hostPart(host)}/tcp/${tcpPort}`;
  if (network === 'local') return [...new Set([at('127.0.0.1'), at(publicHost || '127.0.0.1')])];
  const outsidePort = router.outsidePort(port);
  // The owner may have named a host in order to keep this computer's own address off the trackers.
  if (publicHost) return [at(publicHost, outsidePort)];

  const own = interfaces.filter(isPublicAddress);
  const found = [
    ...own.filter((ip) => isIPv4(ip)).slice(0, MOST_PER_FAMILY),
    ...own.filter((ip) => hasIpv6 && !isIPv4(ip)).slice(0, MOST_PER_FAMILY),
  ].map((ip) => at(ip));
  if (router.outsideIp && outsidePort) found.unshift(at(router.outsideIp, outsidePort));
  const addresses = [...new Set([...found, ...engines])];
  const hasIpv4 = addresses.some((address) => /^\/ip4\/[^/]+\/tcp\/\d+$/.test(address));
  return triesCaller && !hasIpv4 ? [`${CALLER}/tcp/${port}`, ...addresses] : addresses;
}

/** Whether a tracker's address for this node is the one that was announced. */
export function isSameAddress(announced: string, listed: string): boolean {
  const bare = listed.replace(/\/p2p\/[^/]+$/, '');
  if (!announced.startsWith(CALLER)) return announced === bare;
  return isPublicAddress(ipOf(bare) ?? '') && bare.replace(/^\/ip4\/[^/]+/, CALLER) === announced;
}
