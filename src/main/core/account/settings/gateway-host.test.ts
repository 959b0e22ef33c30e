import { expect, it } from 'vitest';
import { checkGatewayHost } from './gateway-host';

it('takes a gateway as pasted, and nothing but a host', () => {
  expect(checkGatewayHost(' https://Gateway.test/ipfs/ ')).toBe('gateway.test');
  for (const text of ['', 'a.test/x', 'user@a.test', 'a.test:99999'])
    expect(() => checkGatewayHost(text)).toThrow('host name');
});
