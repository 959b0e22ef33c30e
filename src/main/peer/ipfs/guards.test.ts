import { generateKeyPair } from '@libp2p/crypto/keys';
import { expect, it } from 'vitest';
import { kuboConfig } from './kubo/config';
import { exposureOf, mayDialStranger } from './services/addresses';

// These tests only compare addresses and configs. None of them opens a connection.

it.each([
  ['/ip4/93.184.216.34/tcp/1', true, false],
  ['/dns4/peer.example.org/tcp/443/tls/ws', true, false],
  ['/ip4/127.0.0.1/tcp/1', false, true],
  ['/ip4/127.0.0.1/tcp/1/p2p/a/p2p-circuit', false, false],
  ['/ip4/192.168.1.1/tcp/1', false, false],
  ['/ip6/fe80::1/tcp/1', false, false],
  ['/dns4/localhost/tcp/1/tls/ws', false, true],
  ['/dns4/localhost.example.org/tcp/1', true, false],
  ['/dns4/printer.local./tcp/1', false, false],
  ['/dns4/127.1/tcp/1', false, false],
  ['/unix/run/socket', false, false],
])('a stranger’s %s', (address, onPublic, onLocal) => {
  expect([mayDialStranger('public', address), mayDialStranger('local', address)]).toEqual([onPublic, onLocal]);
});

it('tells a hidden node from a relayed and a direct one', () => {
  const addresses = ['/ip4/10.0.0.2/tcp/1', '/ip4/93.184.216.34/tcp/1/p2p/a/p2p-circuit', '/ip4/93.184.216.35/tcp/1'];
  expect([1, 2, 3].map((count) => exposureOf(addresses.slice(0, count)))).toEqual(['hidden', 'relayed', 'direct']);
});

it('opens Kubo’s swarm only on the public network, and its API never', async () => {
  const plan = { privateKey: await generateKeyPair('Ed25519'), port: 4001, token: 't', trackers: [], peers: [] };
  const API = '/ip4/127.0.0.1/tcp/0';
  expect(kuboConfig({ ...plan, network: 'local' })).toMatchObject({
    API: { Authorizations: { fiveleaf: { AuthSecret: 'bearer:t' } } },
    Addresses: { API, Gateway: [], Swarm: ['/ip4/127.0.0.1/tcp/4001'] },
    Bootstrap: [],
    AutoConf: { Enabled: false },
    AutoTLS: { Enabled: false },
    Discovery: { MDNS: { Enabled: false } },
    Routing: { Type: 'none' },
    Swarm: { DisableNatPortMap: true },
  });
  expect(kuboConfig({ ...plan, network: 'public' })).toMatchObject({
    Addresses: { API, Gateway: [], Swarm: expect.arrayContaining(['/ip4/0.0.0.0/tcp/4001']) },
    Swarm: { DisableNatPortMap: false, EnableHolePunching: true },
  });
});
