import { expect, it } from 'vitest';
import { listeningSettingsSchema } from './listening';
import { NETWORK_DEFAULTS, settingsOn } from './network';

const { publicHost, peerPort, tlsKey } = listeningSettingsSchema.shape;

it.each([
  [' Tea.Example.ORG. \r', 'tea.example.org'],
  ['thé.example', 'xn--th-cja.example'],
  ['93.184.216.34', '93.184.216.34'],
  ['[2A0F:0001::0002]', '2a0f:1::2'],
  ['', ''],
])('reads the host %j', (given, host) => expect(publicHost.parse(given)).toBe(host));

it.each([
  'https://a.example',
  'a.example:443',
  'a.example/tcp/1',
  'a b',
  '1.2.3',
  '1.2.3.256',
  '*.example',
  '-a.example',
  '.',
  '[]',
])('refuses the host %j', (given) =>
  expect(publicHost.safeParse(given).error?.message).toContain('a name or an IP address alone'),
);

it('refuses what is no port, and a path that depends on the folder', () => {
  for (const port of [-1, 1.5, 65_536, NaN]) expect(peerPort.safeParse(port).error?.message).toContain('A port is');
  expect(['/etc/key.pem', 'C:\\key.pem', 'key.pem'].map((file) => tlsKey.safeParse(file).success)).toEqual([
    true,
    true,
    false,
  ]);
});

it('announces no outside name and orders no certificate in local mode', () => {
  const local = (host: string) => settingsOn('local', { ...NETWORK_DEFAULTS, publicHost: host, autoTls: true });
  expect(local('tea.example.org')).toMatchObject({ publicHost: '', autoTls: false });
  expect(local('localhost').publicHost).toBe('localhost');
});
