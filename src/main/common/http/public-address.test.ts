import { describe, expect, it } from 'vitest';
import { isPublicAddress } from './public-address';

// These addresses are only ever compared, never connected to.
describe('isPublicAddress', () => {
  it.each([
    ['unspecified', ['0.0.0.0', '0.1.2.3', '::']],
    ['loopback', ['127.0.0.1', '127.255.255.254', '::1', '0:0:0:0:0:0:0:1']],
    ['private', ['10.0.0.1', '172.16.0.1', '172.31.255.255', '192.168.1.1', 'fc00::1', 'fdff::1', 'fec0::1']],
    ['link-local', ['169.254.0.1', '169.254.255.255', 'fe80::1', 'fe80::1%eth0']],
    ['carrier-grade NAT', ['100.64.0.0', '100.127.255.255']],
    ['multicast', ['224.0.0.1', '239.255.255.255', 'ff02::1']],
    ['reserved', ['192.0.0.8', '198.18.0.1', '198.19.255.255', '240.0.0.1', '255.255.255.255', '100::1']],
    ['documentation', ['192.0.2.1', '198.51.100.1', '203.0.113.1', '2001:db8::1', '3fff::1']],
    ['IPv4-mapped', ['::ffff:127.0.0.1', '::ffff:7f00:1', '::ffff:11.0.0.1', '::127.0.0.1']],
    ['NAT64', ['64:ff9b::a00:1', '64:ff9b:1::1']],
    ['tunnelled', ['2002:7f00:1::', '2001:0:1::1', '192.88.99.1']],
    ['malformed', ['', 'localhost', '0x7f.1', '011.0.0.1', '[2a00::1]', '2a00::1%eth0']],
  ])('refuses %s addresses', (_kind, addresses) => {
    expect(addresses.filter(isPublicAddress)).toEqual([]);
  });

  it('allows the addresses just outside those ranges', () => {
    const ipv4 = ['1.0.0.0', '11.0.0.0', '100.63.255.255', '100.128.0.0', '172.15.255.255', '172.32.0.0', '223.0.0.1'];
    const addresses = [...ipv4, '2001:200::1', '2003::1', '2a00::1'];
    expect(addresses.filter(isPublicAddress)).toEqual(addresses);
  });
});
