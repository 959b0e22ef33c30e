import { expect, it, onTestFinished, vi } from 'vitest';
import { DialIns } from './dial-ins';
import { isSameAddress, tcpAddresses, type AddressFacts } from './own-addresses';

// These tests only compare addresses. None of them opens a connection.

const AT_HOME: AddressFacts = {
  network: 'public',
  interfaces: ['192.168.1.2', '100.64.3.4', 'fd00::2'],
  publicHost: '',
  port: 4001,
  hasIpv6: true,
  router: { outsideIp: undefined, outsidePort: () => undefined },
  ofEngine: ['/ip4/192.168.1.2/udp/4001/quic-v1'],
  triesCaller: true,
};
const mapped = { outsideIp: '11.0.0.2', outsidePort: () => 4002 };

it.each<[string, Partial<AddressFacts>, string[]]>([
  ['a host at home', {}, ['/ip4/0.0.0.0/tcp/4001']],
  ['a reader, or a host behind a proxy', { triesCaller: false }, []],
  ['a server', { interfaces: ['11.0.0.2', '2a0f::2'] }, ['/ip4/11.0.0.2/tcp/4001', '/ip6/2a0f::2/tcp/4001']],
  [
    'a server that cannot listen on IPv6',
    { interfaces: ['11.0.0.2', '2a0f::2'], hasIpv6: false },
    ['/ip4/11.0.0.2/tcp/4001'],
  ],
  ['a home with IPv6', { interfaces: ['2a0f::2'] }, ['/ip4/0.0.0.0/tcp/4001', '/ip6/2a0f::2/tcp/4001']],
  ['a mapped port', { router: mapped }, ['/ip4/11.0.0.2/tcp/4002']],
  ['a named host, and not its IP', { publicHost: 'a.example', interfaces: ['11.0.0.2'] }, ['/dns4/a.example/tcp/4001']],
  ['a named host with a mapped port', { publicHost: '2a0f::2', router: mapped }, ['/ip6/2a0f::2/tcp/4002']],
  ['local mode', { network: 'local', interfaces: ['11.0.0.2'] }, ['/ip4/127.0.0.1/tcp/4001']],
])('announces for %s', (_, facts, addresses) => {
  expect(tcpAddresses({ ...AT_HOME, ...facts })).toEqual(addresses);
});

it.each([
  ['/ip4/11.0.0.2/tcp/4001', true],
  ['/ip4/11.0.0.2/tcp/4002', false],
  ['/ip4/0.0.0.0/tcp/4001', false],
  ['/ip4/10.0.0.2/tcp/4001', false],
])('takes %s for the address that a tracker was to fill in: %s', (listed, isSame) => {
  expect(isSameAddress('/ip4/0.0.0.0/tcp/4001', listed)).toBe(isSame);
});

const inbound = (address: string) => ({ peer: 'a', address, isInbound: true });

it('takes no dial from the owner’s own network for proof, nor one that this node made', () => {
  const dialIns = new DialIns();
  const near = ['/ip4/192.168.1.3/tcp/1', '/ip4/127.0.0.1/tcp/1', '/ip4/11.0.0.2/tcp/1', '/ip6/2a0f::3/tcp/1'];
  const outbound = { ...inbound('/ip4/11.0.0.9/tcp/1'), isInbound: false };
  dialIns.note([...near.map(inbound), outbound], ['11.0.0.2', '2a0f::2']);
  expect(dialIns.proved()).toEqual({});
});

it('forgets a proof after a day, or with the address that was dialled', () => {
  onTestFinished(() => void vi.useRealTimers());
  const dialIns = new DialIns();
  const links = ['/ip4/11.0.0.9/tcp/1', '/ip6/2a0f:9::1/tcp/1/tls/ws'].map(inbound);
  dialIns.setAddresses(['/ip4/11.0.0.2/tcp/4001']);
  dialIns.note(links, []);
  expect(dialIns.proved()).toEqual({ tcp: 'ip4', webSocket: 'ip6' });
  dialIns.setAddresses(['/ip4/11.0.0.3/tcp/4001']);
  dialIns.note(links, []);
  expect(dialIns.proved()).toEqual({ webSocket: 'ip6' });
  vi.setSystemTime(Date.now() + 25 * 3_600_000);
  expect(dialIns.proved()).toEqual({});
});
