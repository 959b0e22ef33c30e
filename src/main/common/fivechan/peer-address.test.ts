import { expect, it } from 'vitest';
import { checkGatewayHost, checkPeerAddress } from './peer-address';
import { fixedNetwork } from '../launch/fixed-network';

const id = '12D3KooWC3QjkBwW5ZiELhDnf5YDkZii1ennUirCrc4yRk492hw4';

it('takes a peer’s address as pasted', () => {
  expect(checkPeerAddress(` /ip4/127.0.0.1/tcp/4001/p2p/${id}/\r\n`)).toBe(`/ip4/127.0.0.1/tcp/4001/p2p/${id}`);
});

it.each([
  ['/ip4/127.0.0.1/tcp/4001', 'should look like'],
  [`/ip4/127.0.0.1/tcp/70000/p2p/${id}`, '70000 is not a port'],
  [`/ip4/127.0.0.1/tcp/4001/p2p/${id.slice(0, -1)}`, 'cut short'],
  [`/ip4/127.0.0.300/tcp/4001/p2p/${id}`, 'IP address is not valid'],
])('says what is wrong with %s', (address, cause) => {
  expect(() => checkPeerAddress(address)).toThrow(cause);
});

it('takes a gateway as pasted, and nothing but a host', () => {
  expect(checkGatewayHost(' https://Gateway.test/ipfs/ ')).toBe('gateway.test');
  for (const text of ['', 'a.test/x', 'user@a.test', 'a.test:99999'])
    expect(() => checkGatewayHost(text)).toThrow('host name');
});

it('is local unless told otherwise, and does not guess', () => {
  expect(fixedNetwork({})).toBeUndefined();
  expect(fixedNetwork({ FIVELEAF_NETWORK: 'public' })).toBe('public');
  expect(() => fixedNetwork({ FIVELEAF_NETWORK: 'locale' })).toThrow('“local” or “public”');
});
