import { isIPv4 } from 'node:net';
import { isPublicAddress } from '#common/http/public-address';
import type { IpFamily, ReachEvidence } from '#common/reach-evidence';
import { addressGroup } from './gate';
import type { Carrier } from './listeners';
import { ipOf, isWebSocket } from './own-addresses';

/** A firewall or a router's forward can change unseen, so a dial counts as proof only for this long. */
const PROOF_LASTS_MS = 24 * 3_600_000;

/** An open connection that does not go through a relay. */
export interface Link {
  peer: string;
  /** The other side's multiaddr, without its peer id. */
  address: string;
  isInbound: boolean;
}

type Way = `${Carrier} ${IpFamily}`;

function wayOf(address: string): Way {
  return `${isWebSocket(address) ? 'webSocket' : 'tcp'} ${/^\/(?:ip|dns)6\//.test(address) ? 'ip6' : 'ip4'}`;
}

/** Remembers by which ways nodes outside the owner's network have dialled in. */
export class DialIns {
  readonly #provedAt = new Map<Way, number>();
  /** The open inbound links, and whether each counts as proof. */
  #open = new Map<string, boolean>();
  #addresses: string[] = [];

  /** `ownIps` has the router's address too, since a neighbour's dial comes from there when it turns round in the router. */
  note(links: Link[], ownIps: string[]): void {
    const own = new Set(ownIps.map(addressGroup));
    const isOutside = (ip: string = ''): boolean => isPublicAddress(ip) && !own.has(addressGroup(ip));
    const inbound = links.filter(({ isInbound, address }) => isInbound && address.includes('/tcp/'));
    this.#open = new Map(inbound.map(({ address }) => [address, this.#open.get(address) ?? isOutside(ipOf(address))]));
    for (const [address, counts] of this.#open) if (counts) this.#provedAt.set(wayOf(address), Date.now());
  }

  /** Takes the addresses at which this node is dialled, and forgets the proof for those that it has lost. */
  setAddresses(addresses: string[]): void {
    for (const lost of this.#addresses.filter((address) => !addresses.includes(address))) {
      this.#provedAt.delete(wayOf(lost));
      // A connection to a lost address can look open for some seconds more.
      for (const address of this.#open.keys()) if (wayOf(address) === wayOf(lost)) this.#open.set(address, false);
    }
    this.#addresses = addresses;
  }

  proved(): ReachEvidence['dialledIn'] {
    const familyOf = (carrier: Carrier): IpFamily | undefined =>
      (['ip4', 'ip6'] as const).find(
        (family) => Date.now() - (this.#provedAt.get(`${carrier} ${family}`) ?? -Infinity) < PROOF_LASTS_MS,
      );
    return { tcp: familyOf('tcp'), webSocket: familyOf('webSocket') };
  }
}

export function familyOf(ip: string): IpFamily {
  return isIPv4(ip) ? 'ip4' : 'ip6';
}
