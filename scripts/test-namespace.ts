import { networkInterfaces } from 'node:os';

// In `public` mode Fiveleaf loads files and challenge pages only from public addresses. So its tests run in a network
// namespace of their own, which has no route out, and in which the loopback device also has such an address.

export const PUBLIC_TEST_ADDRESS = '11.0.0.1';

/** A command to put in front of another, which it then runs in that namespace. */
export function namespaceCommand(): string[] {
  const setUp = `PATH="$PATH:/usr/sbin:/sbin"; ip link set lo up && ip address add ${PUBLIC_TEST_ADDRESS}/32 dev lo && exec "$@"`;
  return ['unshare', '--net', ...(process.getuid?.() === 0 ? [] : ['--map-root-user']), 'sh', '-c', setUp, 'sh'];
}

export function isInTestNamespace(): boolean {
  const { lo = [], ...others } = networkInterfaces();
  return Object.keys(others).length === 0 && lo.some(({ address }) => address === PUBLIC_TEST_ADDRESS);
}
