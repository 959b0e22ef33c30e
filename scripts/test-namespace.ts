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

/** The programs that the tests in `e2e/reach` run, and the Debian package of each. */
const REACH_PROGRAMS = {
  nft: 'nftables',
  miniupnpd: 'miniupnpd-nftables',
  upnpc: 'miniupnpc',
  certutil: 'libnss3-tools',
  pebble: 'pebble',
};

export function missingReachPackages(): string[] {
  const isInstalled = (program: string): boolean =>
    spawnSync('sh', ['-c', 'PATH="$PATH:/usr/sbin:/sbin"; command -v "$0"', program]).status === 0;
  return Object.entries(REACH_PROGRAMS).flatMap(([program, name]) => (isInstalled(program) ? [] : name));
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
