import { expect, it } from 'vitest';
import { NETWORK_DEFAULTS, networkSettingsSchema, settingsOn } from './network';
import { judgeReachability } from './reachability';

it('leaves no public service in force in local mode', () => {
  const own = 'http://127.0.0.1:9';
  const trackers = [own, 'http://127.0.0.1.example.test', 'http://127.0.0.1@example.test'];
  const local = settingsOn('local', { ...NETWORK_DEFAULTS, trackers, pkcRpcUrl: 'wss://example.test' });
  expect(JSON.stringify(local).match(/\w+:\/\/[^"]+/g)).toEqual([own]);
  expect(settingsOn('public', NETWORK_DEFAULTS)).toEqual({ ...NETWORK_DEFAULTS, network: 'public' });
});

it('asks no tracker and starts no Kubo in gateway-only mode', () => {
  const settings = settingsOn('public', { ...NETWORK_DEFAULTS, gatewayOnly: true, engine: 'kubo' });
  expect(settings).toMatchObject({ engine: 'embedded', trackers: [] });
});

it('reads a pasted list of addresses, and refuses other schemes', () => {
  const { gateways } = networkSettingsSchema.shape;
  expect(gateways.parse([' https://a.test/ \r', '', 'https://a.test'])).toEqual(['https://a.test']);
  expect(gateways.safeParse(['file:///etc']).success).toBe(false);
});

it.each([
  [{}, 'good', 'through gateways'],
  [{ exposure: 'hidden' }, 'bad', 'Forward TCP port 4001'],
  [{ exposure: 'relayed' }, 'busy', 'Forward TCP port 4001'],
  [{ announced: false }, 'bad', 'trackers'],
  [{ gatewayOnly: true }, 'bad', 'Switch off'],
  [{ network: 'local' }, 'idle', 'Join'],
] as const)('advises the owner of a board with %o', (facts, tone, advice) => {
  const reachable = {
    network: 'public',
    engine: 'embedded',
    exposure: 'direct',
    announced: true,
    gatewayOnly: false,
  } as const;
  expect(
    judgeReachability({ state: 'running' }, { ...reachable, addresses: ['/ip4/127.0.0.1/tcp/4001'], ...facts }),
  ).toMatchObject({ tone, advice: expect.stringContaining(advice) });
});
