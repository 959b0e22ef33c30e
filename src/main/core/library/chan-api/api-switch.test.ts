import { expect, it, onTestFinished } from 'vitest';
import { apiSettingsSchema, type ApiSettings } from '#shared/model/chan-api';
import { ApiSwitch } from './api-switch';
import { acceptsHost, isLoopback } from './loopback';
import { TestApi } from '#support/unit/chan-api';

it('listens only while it is switched on in a resident core, and says why it cannot', async () => {
  const other = await new TestApi().start();
  const api = new ApiSwitch(other, other.events);
  onTestFinished(() => api.stop().then(() => other.end()));
  const set = <Name extends 'apiEnabled' | 'apiPort'>(name: Name, value: ApiSettings[Name]) => {
    other.store.settings.set<'apiEnabled' | 'apiPort'>(name, value);
    other.events.emit({ type: 'settings', settings: other.store.settings.get() });
    return api.status();
  };

  await set('apiPort', Number(new URL(other.url).port));
  expect(await set('apiEnabled', true)).toEqual({ state: 'off' });
  api.resume();
  expect(await api.status()).toEqual({ state: 'failed', problem: expect.stringContaining('that port is in use') });
  const status = await set('apiPort', 0);
  if (status.state !== 'listening') throw new Error('It does not listen.');
  expect(await (await fetch(`${status.url}/boards.json`)).json()).toEqual({ boards: [] });
  expect(await set('apiEnabled', true)).toEqual({ ...status, isPublic: false });
  expect(await set('apiEnabled', false)).toEqual({ state: 'off' });
  await expect(fetch(`${status.url}/boards.json`)).rejects.toThrow();
});

it('takes only an address for its host, and knows which are loopback', () => {
  const hosts = ['127.0.0.1', '127.8.0.1', '::1', 'localhost', '0.0.0.0', '::', '192.0.2.7'];
  const isValid = (host: string) => apiSettingsSchema.shape.apiHost.safeParse(host).success;
  expect([...hosts, '', 'example.org', '127.0.0.1:80'].filter(isValid)).toEqual(hosts);
  expect(hosts.filter(isLoopback)).toEqual(hosts.slice(0, 4));
});

it('asks for a loopback Host on loopback, and for none in particular elsewhere', () => {
  const ours = ['127.0.0.1:8405', 'LOCALHOST:9000', '[::1]:8405', 'localhost'];
  const foreign = ['example.test:8405', '127.0.0.1.example.test', 'localhost.example.test:80', '', undefined];
  expect([...ours, ...foreign].filter((host) => acceptsHost('127.0.0.1', host))).toEqual(ours);
  expect(foreign.filter((host) => acceptsHost('192.0.2.7', host))).toEqual(foreign);
});
