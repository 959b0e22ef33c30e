import { BlockList, isIP } from 'node:net';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  const version = isIP(host);
  return version === 0 ? host === 'localhost' : LOOPBACK.check(host, version === 4 ? 'ipv4' : 'ipv6');
}

/**
 * On loopback, accepts only a loopback `Host` header, since any web page could otherwise reach the server by DNS
 * rebinding. The port is not compared, since a tunnel changes it.
 */
export function acceptsHost(listeningOn: string, header: string | undefined): boolean {
  const [, bracketed, plain] = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/.exec(header?.toLowerCase() ?? '') ?? [];
  return !isLoopback(listeningOn) || isLoopback(bracketed ?? plain ?? '');
}
