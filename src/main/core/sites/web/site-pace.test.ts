import { expect, onTestFinished, test, vi } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import { firstReadSeconds, parsePace, SITE_PACE } from '#shared/model/site';
import { Emitter } from '#common/async/emitter';
import { WebClient } from '#common/http/web-client';
import { TestImageboard } from '#support/imageboard';
import { TestLibrary } from '#support/unit/library';
import { withWebSites } from '#support/unit/web-sites';
import { Pacer } from './pacer';
import { PACE } from './site-client';
import { configOf } from './site-config';
import { paceOf } from './site-pace';
import { WebSites } from './web-sites';

function newLibrary(): TestLibrary {
  const library = new TestLibrary();
  onTestFinished(() => library.remove());
  return library;
}

const paceAt = (pace?: number) => paceOf(configOf({ url: 'example.test', kind: 'vichan', pace }));

test('a faster pace polls no more often, and a slower one leaves turns free', () => {
  expect(paceAt()).toEqual(PACE);
  expect(paceAt(0.5)).toEqual({ ...PACE, request: 550, file: 125 });
  expect(paceAt(4)).toEqual({ ...PACE, request: 4_400, file: 1_000, list: 60_000, recheck: 1_200_000 });
});

test('the slowest pace is not taken for a pause, and the promised wait covers a turn and an answer', () => {
  expect(new Pacer('example.test', paceAt(SITE_PACE.slowest).request, 0).isPausedForLong).toBe(false);
  expect(firstReadSeconds()).toBe(15);
  for (const pace of Object.values(SITE_PACE))
    expect(firstReadSeconds(pace) * 1000).toBeGreaterThan(2 * paceAt(pace).request + PACE.answer);
});

test.each([
  { url: '4chan.org' },
  { url: 'http://boards.4channel.org/g' },
  { url: 'https://A.4CDN.ORG' },
  { url: 'https://i.4cdn.org' },
  { url: 'https://sys.4chan.org:8443/x' },
  { url: 'example.test', mediaUrl: 'i.4cdn.org' },
])('%j is never faster than 4chan’s rule', (site) => {
  const { webSites } = withWebSites(newLibrary());
  expect(() => webSites.add({ ...site, kind: 'vichan', pace: 0.9 })).toThrow('4chan allows one request a second');
  expect(webSites.added()).toEqual([]);
  const config = webSites.add({ ...site, kind: 'vichan', pace: 2 });
  expect(() => webSites.setPace(config.id, 0.9)).toThrow('4chan allows');
  expect(paceOf({ ...config, pace: 0.1 })).toEqual(PACE);
});

test('a pace is read as it is typed', () => {
  expect([' 2 ', '0,5', '.5', '1.5 s'].map(parsePace)).toEqual([2, 0.5, 0.5, 1.5]);
  for (const text of ['', '0', '-1', '21', 'fast', '1e1', '1.2.3'])
    expect(() => parsePace(text)).toThrow('from 0.1 to 20');
});

test('a site keeps its pace when it is added again, removed or started again', () => {
  const library = newLibrary();
  const { webSites } = withWebSites(library);
  const { id } = webSites.add({ url: 'example.test', kind: 'vichan' });
  webSites.setPace(id, 3);
  expect(webSites.add({ url: id, kind: '4chan' }).pace).toBe(3);
  webSites.remove(id);
  expect(webSites.add({ url: id, kind: 'vichan' }).pace).toBe(3);
  webSites.add({ url: id, kind: 'vichan', pace: 1 });
  expect(withWebSites(library).webSites.added()).toMatchObject([{ id, pace: 1 }]);
});

test('a new pace holds at once, and has nothing read again', async () => {
  const server = await new TestImageboard('vichan').listen();
  server.set(10, [{ no: 10 }]);
  const { store, ingest } = newLibrary();
  const web = new WebClient(() => ({ network: 'local', proxy: '' }));
  const pace = { ...PACE, request: 1, sameDocument: 0 };
  const sites = new WebSites({ store, ingest, events: new Emitter<ApiEvent>(), web, pace });
  const setInterval = vi.spyOn(Pacer.prototype, 'setInterval');
  onTestFinished(() => (sites.stop(), server.close(), setInterval.mockRestore()));
  const site = sites.get(sites.add({ url: server.url, kind: 'vichan' }).id)!;
  const ref = { site: site.id, board: 'g', thread: '10' };
  await site.refresh(ref);
  sites.setPace(site.id, 5);
  sites.add({ url: server.url, kind: 'vichan', pace: 7 });
  await site.refresh(ref);
  expect(setInterval.mock.calls).toEqual([[5], [7]]);
  expect(server.asked(server.manner.thread)).toEqual([200, 304]);
});
