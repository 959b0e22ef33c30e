import { expect, it } from 'vitest';
import { NETWORK_DEFAULTS, networkSettingsSchema, settingsOn } from './network';
import { hostToAsk } from '../links/media-hosts';
import { agreedWebHosts } from '../posting/file-hosts';
import { PREFERENCE_DEFAULTS } from './preferences';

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

it('uploads nowhere until the user has chosen a host, and falls back only to one that they chose too', () => {
  const online = settingsOn('public', NETWORK_DEFAULTS);
  expect(() => agreedWebHosts(online)).toThrow('fiveleaf settings fileHost catbox');
  expect(() => agreedWebHosts({ ...online, fallbackFileHost: 'x0' })).toThrow('Choose where');
  expect(agreedWebHosts(NETWORK_DEFAULTS)).toEqual([]);
  expect(agreedWebHosts({ ...online, fileHost: 'catbox' })).toEqual(['catbox']);
  expect(agreedWebHosts({ ...online, fileHost: 'x0', fallbackFileHost: 'x0' })).toEqual(['x0']);
  expect(agreedWebHosts({ ...online, fileHost: 'x0', fallbackFileHost: 'catbox' })).toEqual(['x0', 'catbox']);
  expect(agreedWebHosts({ ...online, fileHost: 'node', fallbackFileHost: 'x0' })).toEqual([]);
  expect(() => agreedWebHosts({ ...online, fileHost: 'node', gatewayOnly: true })).toThrow('gateway-only');
});

it.each(['files.catbox.moe', 'x0.at', 'forgeimg.net', 'i.imgur.com', 'i.ibb.co'])(
  'loads pictures from %s, where 5chan’s clients upload, without asking',
  (host) => expect(hostToAsk(`https://${host}/a.png`, PREFERENCE_DEFAULTS)).toBeUndefined(),
);

it('reads a pasted list of addresses, and refuses other schemes', () => {
  const { gateways } = networkSettingsSchema.shape;
  expect(gateways.parse([' https://a.test/ \r', '', 'https://a.test'])).toEqual(['https://a.test']);
  expect(gateways.safeParse(['file:///etc']).success).toBe(false);
});
