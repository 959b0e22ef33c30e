import { spawnSync } from 'node:child_process';
import { networkInterfaces } from 'node:os';

// In `public` mode Fiveleaf loads files and challenge pages only from public addresses. So its tests run in a network
// namespace of their own, which has no route out, and in which the loopback device also has such an address.

export const PUBLIC_TEST_ADDRESS = '11.0.0.1';
/** The namespace's only other devices are links to further test namespaces, whose names start with this. */
export const TEST_LINK_PREFIX = 'fltest';

const UNSHARE_OPTIONS = ['--net', ...(process.getuid?.() === 0 ? [] : ['--map-root-user'])];

export function canMakeNamespace(): boolean {
  return spawnSync('unshare', [...UNSHARE_OPTIONS, 'true']).status === 0;
}

/** The prefix that makes a command run in the test namespace. */
export function namespaceCommand(): string[] {
  const setUp = `PATH="$PATH:/usr/sbin:/sbin"; ip link set lo up && ip address add ${PUBLIC_TEST_ADDRESS}/32 dev lo && exec "$@"`;
  return ['unshare', ...UNSHARE_OPTIONS, 'sh', '-c', setUp, 'sh'];
}

export function isInTestNamespace(): boolean {
  const { lo = [], ...others } = networkInterfaces();
  const isSealed = Object.keys(others).every((name) => name.startsWith(TEST_LINK_PREFIX));
  return isSealed && lo.some(({ address }) => address === PUBLIC_TEST_ADDRESS);
}
