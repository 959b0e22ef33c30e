import type { Exposure, Network } from '#shared/model/network';
import { isPublicHost } from '#common/http/public-address';

const HOST = /^\/(ip4|ip6|dns|dns4|dns6)\/([^/]+)\//;

/** Judges a multiaddr by its first hop, which is what a dial connects to. */
function isPublicMultiaddr(address: string): boolean {
  const host = HOST.exec(address)?.[2];
  return host !== undefined && isPublicHost(host);
}

/** Whether an address that a stranger gave may be dialled. It must not lead into the user's own network. */
export function mayDialStranger(network: Network, address: string): boolean {
  return network === 'public'
    ? isPublicMultiaddr(address)
    : /^\/(?:ip4\/127\.0\.0\.1|dns4?\/localhost)\/tcp\/\d+(?:\/tls\/ws)?(?:\/p2p\/[^/]+)?$/.test(address);
}

export function exposureOf(addresses: readonly string[]): Exposure {
  const reachable = addresses.filter(isPublicMultiaddr);
  if (reachable.length === 0) return 'hidden';
  return reachable.every((address) => address.includes('/p2p-circuit')) ? 'relayed' : 'direct';
}
