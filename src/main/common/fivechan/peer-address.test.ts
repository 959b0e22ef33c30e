import { expect, it } from 'vitest';
import { checkPeerAddress } from './peer-address';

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
