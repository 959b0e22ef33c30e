import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import type { Network } from '#shared/model/network';

export function listenHost(network: Network): string {
  return network === 'public' ? '0.0.0.0' : '127.0.0.1';
}

/** Returns the port `wanted` if nothing listens on it, or else any free port. */
export async function freePort(host: string, wanted: number): Promise<number> {
  const probe = createServer((socket) => socket.destroy()).listen(wanted, host);
  try {
    await once(probe, 'listening');
  } catch (error) {
    if (wanted === 0) throw error;
    return freePort(host, 0);
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
