import { BlockList, isIP } from 'node:net';

const SPECIAL_IPV4 = subnets('ipv4', [
  '0.0.0.0/8', // "this network", which reaches loopback
  '10.0.0.0/8', // private
  '100.64.0.0/10', // carrier-grade NAT
  '127.0.0.0/8', // loopback
  '169.254.0.0/16', // link-local
  '172.16.0.0/12', // private
  '192.0.0.0/24', // protocol assignments
  '192.0.2.0/24', // documentation
  '192.88.99.0/24', // 6to4 relays
  '192.168.0.0/16', // private
  '198.18.0.0/15', // benchmarking
  '198.51.100.0/24', // documentation
  '203.0.113.0/24', // documentation
  '224.0.0.0/4', // multicast
  '240.0.0.0/4', // reserved, and broadcast
]);

/** Loopback, IPv4-mapped, NAT64, unique-local, link-local and multicast addresses all lie outside this range. */
const GLOBAL_IPV6 = subnets('ipv6', ['2000::/3']);
const SPECIAL_IPV6 = subnets('ipv6', [
  '2001::/23', // protocol assignments, among them Teredo, which wraps an IPv4 address
  '2001:db8::/32', // documentation
  '2002::/16', // 6to4, which wraps an IPv4 address
  '3fff::/20', // documentation
]);

/** Whether an IP address belongs to the internet at large. Anything that is not a plain IP address does not. */
export function isPublicAddress(ip: string): boolean {
  const family = isIP(ip);
  if (family === 4) return !SPECIAL_IPV4.check(ip, 'ipv4');
  return family === 6 && !ip.includes('%') && GLOBAL_IPV6.check(ip, 'ipv6') && !SPECIAL_IPV6.check(ip, 'ipv6');
}

function subnets(family: 'ipv4' | 'ipv6', ranges: string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [network = '', prefix] = range.split('/');
    list.addSubnet(network, Number(prefix), family);
  }
  return list;
}

/** Judges a host by its text alone, for a connection whose DNS lookup Fiveleaf does not control. */
export function isPublicHost(host: string): boolean {
  if (isIP(host)) return isPublicAddress(host);
  return /\.(?!(?:localhost|local|lan|internal|arpa)\.?$)[a-z][^.]*\.?$/i.test(host);
}
