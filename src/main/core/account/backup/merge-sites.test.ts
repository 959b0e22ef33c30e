import { expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { SITE_KINDS } from '#shared/model/site';
import { TestLibrary } from '#support/unit/library';
import { withWebSites } from '#support/unit/web-sites';
import { subscribe, subscribedBoards } from '../../sites/subscriptions';
import { exportAccount } from '../identities/account-backup';
import { gatherContents, parseContents } from './contents';
import { mergeContents } from './merge';

function newFolder() {
  const library = new TestLibrary();
  onTestFinished(() => library.remove());
  const { parts, webSites } = withWebSites(library);
  const { store } = parts;
  function restore(contents: object) {
    const whole = { settings: {}, identities: [], subscriptions: [], watched: [], filters: [], ...contents };
    const { report } = mergeContents(parts, parseContents(Buffer.from(JSON.stringify(whole))));
    webSites.loadAdded();
    return report;
  }
  const subscribed = () => subscribedBoards(store).map(({ address }) => address);
  const sidebar = () => store.boards.list().map(({ site, board }) => `${site}/${board}`);
  return { store, webSites, restore, subscribed, sidebar };
}

test('sites come back with all their settings and subscriptions, but not a removed one', () => {
  const [from, to] = [newFolder(), newFolder()];
  from.webSites.add({ url: '4chan.org', kind: '4chan', pace: 2 });
  for (const kind of SITE_KINDS)
    from.webSites.add({ url: `http://www.${kind}.test/chan`, kind, mediaUrl: 'files.test/x', pace: 0.5 });
  from.webSites.add({ url: 'www.foolfuuka.test/chan', kind: 'foolfuuka', archiveOf: 'vichan.test/chan' });
  from.webSites.add({ url: 'gone.test', kind: 'vichan' });
  for (const address of ['g', '4chan.org/g', 'vichan.test/chan/λ', 'gone.test/b']) subscribe(from.store, address);
  from.webSites.remove('gone.test');

  const contents = gatherContents(from.store);
  expect(to.restore(contents)).toMatchObject({
    added: { sites: 1 + SITE_KINDS.length, subscriptions: 3 },
    skipped: [],
  });
  expect(new Set(to.webSites.added())).toEqual(new Set(from.webSites.added()));
  expect(to.subscribed()).toEqual(['g', '4chan.org/g', 'vichan.test/chan/λ']);
  expect(to.sidebar()).toEqual(['4chan.org/g', 'vichan.test/chan/λ']);
  expect(JSON.stringify(contents)).not.toContain('gone.test');

  to.webSites.setPace('4chan.org', 9);
  expect(to.restore(contents).added).toMatchObject({ sites: 0, subscriptions: 0 });
  expect(to.webSites.get('4chan.org')?.stored.config.pace).toBe(9);
});

test('a restored site is checked, and cannot take another’s name or outrun 4chan', () => {
  const { restore, webSites } = newFolder();
  const { skipped } = restore({
    sites: [
      { id: '4chan.org', kind: 'vichan', url: 'https://other.test', apiUrl: 'https://a.4cdn.org' },
      { id: 'fast.test', kind: '4chan', url: 'https://a.4cdn.org', pace: 0.1 },
      { kind: 'later', url: 'https://a.test' },
      { kind: 'vichan', url: 'file:///etc' },
      { kind: 'vichan', url: 'https://b.test', pace: 0 },
      null,
    ],
    subscriptions: ['never.test/g', 'other.test/../x y'],
  });
  expect(webSites.added()).toMatchObject([
    { id: '4chan.org', apiUrl: 'https://a.4cdn.org', pace: 1 },
    { id: 'other.test', apiUrl: 'https://other.test' },
  ]);
  expect(skipped).toEqual([
    'Left out 4 sites. For example: Its kind is not valid.',
    expect.stringMatching(/^Left out 2 subscriptions.*never.test has not been added/),
  ]);
});

test('a restore keeps to the limit of sites', () => {
  const { restore, webSites } = newFolder();
  webSites.add({ url: 'own.test', kind: 'vichan' });
  const sites = Array.from({ length: LIMITS.sites }, (_, index) => ({ url: `s${index}.test`, kind: 'vichan' }));
  expect(restore({ sites }).skipped).toEqual(['Left out 1 site. At most 100 sites can be added.']);
});

test('a site’s subscriptions rest while it is removed, and are in no account for other clients', () => {
  const { store, webSites, subscribed, sidebar } = newFolder();
  const site = { url: 'example.test', kind: 'vichan' } as const;
  webSites.add(site);
  for (const address of ['g', 'example.test/g']) subscribe(store, address);
  expect(JSON.parse(exportAccount(store, store.identities.current)).account.subscriptions).toEqual(['g']);
  webSites.remove(site.url);
  expect([subscribed(), sidebar()]).toEqual([['g'], []]);
  webSites.add(site);
  expect([subscribed(), sidebar()]).toEqual([['g', 'example.test/g'], ['example.test/g']]);
});
