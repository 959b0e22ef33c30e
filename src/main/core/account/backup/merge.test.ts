import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import type { FilterRule } from '#shared/model/filter';
import { LIMITS } from '#shared/model/limits';
import { PREFERENCE_DEFAULTS } from '#shared/model/preferences';
import { BOARD, refOf, TestLibrary } from '#support/unit/library';
import { ANY_BOARD } from '../../store/identities';
import { gatherContents, parseContents, type BackupContents } from './contents';
import { unseal } from './envelope';
import { mergeContents } from './merge';

const peer = (port: number): string =>
  `/ip4/127.0.0.1/tcp/${port}/p2p/12D3KooWD3eckifWpRn9wQpMG9R9hX3sD158z7EqHWmweQAJU5SA`;
const rule = (value: string, fields: Partial<FilterRule> = {}): FilterRule => ({
  kind: 'word',
  value,
  action: 'hide',
  withReplies: false,
  enabled: true,
  ...fields,
});
const EMPTY: BackupContents = { settings: {}, identities: [], subscriptions: [], watched: [], filters: [] };

function newFolder(): TestLibrary {
  const folder = new TestLibrary();
  onTestFinished(() => folder.remove());
  return folder;
}

const throughJson = (value: unknown): BackupContents => parseContents(Buffer.from(JSON.stringify(value)));
const restore = (from: TestLibrary, to: TestLibrary) =>
  mergeContents(to, throughJson(gatherContents(from.store))).report;

function usedFolder(): TestLibrary {
  const folder = newFolder();
  const { identities, settings, directory, places, filters } = folder.store;
  const { id } = identities.add('Night', Buffer.alloc(32, 7));
  identities.use(id);
  identities.addOwnPost(refOf('p1'), 'p2', id);
  settings.set('theme', 'photon');
  settings.set('peers', [peer(1)]);
  directory.subscribe('g');
  for (const thread of ['p1', 'p9']) places.setWatched(refOf(thread), true);
  places.describe(refOf('p1'), 'Clovers', 'archived');
  places.markRead(refOf('p1'), ['p1', 'p2']);
  places.setAnchor(refOf('p1'), { postId: 'p2', offset: 12 });
  filters.save(rule('spam', { board: BOARD }));
  return folder;
}

test('the form’s names come with their identity, and the user’s own stay', () => {
  const [from, to] = [usedFolder(), newFolder()];
  const named = (board: string, name: string) => ({
    identity: from.store.identities.current.address,
    site: '5chan',
    board,
    name,
  });
  from.store.names.set(named('coffee', 'Cook#secret'));
  from.store.names.set(named('tea', 'Theirs'));
  to.store.names.set(named('tea', 'Mine'));
  restore(from, to);
  expect(to.store.names.all()).toEqual([named('coffee', 'Cook#secret'), named('tea', 'Mine')]);
});

test('a fresh folder gets everything, and a second restore changes nothing', () => {
  const [from, to] = [usedFolder(), newFolder()];
  expect(restore(from, to)).toEqual({
    added: { identities: 2, ownPosts: 1, sites: 0, subscriptions: 1, watchedThreads: 2, readPosts: 2, filters: 1 },
    settings: ['theme', 'peers'],
    postingAs: 'Night',
    skipped: [],
  });
  const once = gatherContents(to.store);
  expect({ ...once, identities: [] }).toEqual({ ...gatherContents(from.store), identities: [] });
  expect(once.settings).toEqual({ theme: 'photon', peers: [peer(1)] });
  expect(once.identities.map(({ name }) => name)).toEqual(['First identity', 'First identity (restored)', 'Night']);
  expect(to.store.identities.current.address).toBe(from.store.identities.current.address);

  const writes = (): unknown => to.store.db.one('SELECT total_changes()');
  const before = writes();
  const again = restore(from, to);
  expect(writes()).toEqual(before);
  expect(again).toMatchObject({ settings: [], postingAs: undefined });
  expect(new Set(Object.values(again.added))).toEqual(new Set([0]));
});

test('a post goes to the key that wrote it, whatever its row, and never changes hands', () => {
  const [from, to] = [usedFolder(), newFolder()];
  const { identities } = to.store;
  const other = identities.add('Has the same row id');
  identities.addOwnPost(refOf('p1'), 'p3', other.id);
  const author = from.store.identities.current;
  from.store.identities.addOwnPost({ ...refOf('p1'), board: ANY_BOARD }, 'p3', author.id);
  expect(other.id).toBe(author.id);

  expect(restore(from, to)).toMatchObject({ added: { ownPosts: 1 }, postingAs: undefined });
  expect(identities.ownPost(BOARD, 'p2')?.author.address).toBe(author.address);
  expect(identities.ownPost(BOARD, 'p3')?.author.address).toBe(other.address);
});

test('an only identity that has posted stays current', () => {
  const to = newFolder();
  const { id } = to.store.identities.current;
  to.store.identities.addOwnPost(refOf('p5'), 'p5', id);
  restore(usedFolder(), to);
  expect(to.store.identities.current.id).toBe(id);
});

test('what this folder has decided stays, and lists are united', () => {
  const [from, to] = [usedFolder(), newFolder()];
  const { settings, places, filters } = to.store;
  from.store.settings.set('fontSize', 16);
  from.store.settings.set('keys', { watch: ['z'] });
  from.store.settings.set('mediaHosts', ['example.org']);
  settings.set('theme', 'system');
  settings.set('peers', [peer(2)]);
  places.markRead(refOf('p1'), ['p2', 'p3']);
  places.setAnchor(refOf('p1'), { postId: 'p3', offset: 0 });
  filters.save(rule('spam', { board: BOARD, enabled: false }));

  expect(restore(from, to).added).toMatchObject({ readPosts: 1, filters: 0 });
  expect(settings.changed()).toEqual({
    theme: 'system',
    fontSize: 16,
    keys: { watch: ['z'] },
    peers: [peer(2), peer(1)],
    mediaHosts: [...PREFERENCE_DEFAULTS.mediaHosts, 'example.org'],
  });
  expect(places.readPosts(refOf('p1'))).toEqual(['p1', 'p2', 'p3']);
  expect(places.anchor(refOf('p1'))?.postId).toBe('p3');
  expect(filters.all()).toMatchObject([{ enabled: false }]);
});

test('a backup opens no port, announces no address and agrees to no certificate', () => {
  const to = newFolder();
  const settings = { peerPort: 22, publicHost: 'stranger.example', tlsKey: '/etc/key.pem', autoTls: true };
  const { report } = mergeContents(to, { ...EMPTY, settings });
  expect(to.store.settings.changed()).toEqual({});
  expect(report.skipped).toEqual([expect.stringContaining('peerPort, publicHost, tlsKey, autoTls')]);
});

test('a backup neither switches the API on nor moves it', () => {
  const to = newFolder();
  const settings = { apiEnabled: true, apiHost: '0.0.0.0', apiPort: 1234 };
  const { report } = mergeContents(to, { ...EMPTY, settings });
  expect(to.store.settings.changed()).toEqual({});
  expect(report.skipped).toEqual([expect.stringContaining('apiEnabled, apiPort, apiHost')]);

  to.store.settings.set('apiEnabled', true);
  mergeContents(to, { ...EMPTY, settings });
  expect(to.store.settings.get()).toMatchObject({ apiEnabled: true, apiHost: '127.0.0.1' });
});

test('a backup chooses neither the network nor a program, but brings a proxy where there is none', () => {
  const to = newFolder();
  const proxy = 'socks5://127.0.0.1:9050';
  const engine = {
    engine: 'kubo',
    kuboPath: '/tmp/other',
    kuboRpcUrl: 'http://127.0.0.1:1',
    pkcRpcUrl: 'ws://127.0.0.1:1',
  };
  to.store.settings.set('proxy', '');
  const { report } = mergeContents(to, { ...EMPTY, settings: { network: 'public', ...engine, proxy } });
  expect(to.store.settings.changed()).toEqual({ proxy });
  expect(report.skipped).toEqual([expect.stringContaining('network, engine, kuboPath, kuboRpcUrl, pkcRpcUrl')]);

  to.store.settings.set('engine', 'kubo');
  mergeContents(to, { ...EMPTY, settings: { proxy: 'http://127.0.0.1:1', gatewayOnly: true } });
  expect(to.store.settings.changed()).toEqual({ proxy, engine: 'kubo' });
});

test('a backup neither agrees to uploads nor leads the agreed ones elsewhere', () => {
  const to = newFolder();
  const elsewhere = 'https://elsewhere.test';
  const { report } = mergeContents(to, { ...EMPTY, settings: { fileHost: 'catbox', fallbackFileHost: 'x0' } });
  expect(to.store.settings.changed()).toEqual({});
  expect(report.skipped).toEqual([expect.stringContaining('fileHost, fallbackFileHost')]);

  to.store.settings.set('fileHost', 'catbox');
  mergeContents(to, { ...EMPTY, settings: { catbox: elsewhere, x0: elsewhere } });
  expect(to.store.settings.changed()).toEqual({ fileHost: 'catbox' });

  const fresh = newFolder();
  mergeContents(fresh, { ...EMPTY, settings: { fileHost: 'node' } });
  expect(fresh.store.settings.changed()).toEqual({ fileHost: 'node' });
});

test('what the app would refuse is left out and reported, and the rest is restored', () => {
  const to = newFolder();
  const { report } = mergeContents(to, {
    ...EMPTY,
    settings: { fontSize: 900, linkGateway: 'not a host', peers: ['nobody', peer(1)], unheardOf: 1 },
    subscriptions: ['not a board', 'g'],
    watched: [{ ref: { ...refOf('p1'), site: 'other' }, title: '', ended: null, read: [] }],
    filters: [rule('(a+)+$', { kind: 'regex' }), rule('abc', { kind: 'file' }), rule('spam'), rule('spam')],
  });
  expect(report.added).toMatchObject({ subscriptions: 1, watchedThreads: 0, filters: 1 });
  expect(to.store.settings.changed()).toEqual({ peers: [peer(1)] });
  expect(report.skipped.map((line) => line.split('.')[0])).toEqual(
    ['1 subscription', '1 watched thread', '2 filters', '2 settings', '1 peer'].map((what) => `Left out ${what}`),
  );
});

test('a full watch list takes no more', () => {
  const to = newFolder();
  to.store.db.transaction(() => {
    for (let index = 1; index < LIMITS.watchedThreads; index++) to.store.places.setWatched(refOf(`t${index}`), true);
  });
  expect(restore(usedFolder(), to)).toMatchObject({
    added: { watchedThreads: 1 },
    skipped: [expect.stringContaining('Left out 1 watched thread. At most')],
  });
});

test('a failure at the last write leaves the folder, and what is remembered of it, as it was', () => {
  const to = newFolder();
  const before = gatherContents(to.store);
  to.store.db.run(
    "CREATE TRIGGER fail BEFORE INSERT ON settings WHEN new.name = 'peers' BEGIN SELECT raise(ABORT, 'disk full'); END",
  );
  expect(() => restore(usedFolder(), to)).toThrow('disk full');
  expect(gatherContents(to.store)).toEqual(before);
  expect(to.store.settings.get().theme).toBe('system');
});

test('contents of another shape are refused without being quoted', () => {
  const identities = [{ name: 'Short', privateKey: 'secret', current: true, posts: [] }];
  const filters = Array.from({ length: LIMITS.regexFilters + 1 }, (_, index) => rule(`${index}`, { kind: 'regex' }));
  for (const wrong of [null, {}, { ...EMPTY, identities }, { ...EMPTY, filters }])
    expect(() => throughJson(wrong)).toThrow(
      /^This backup is damaged: its contents are not what Fiveleaf writes\. Try another copy of it\.$/,
    );
});

// Never make this file anew: it stands for the backups that people have.
test('a backup of version 1 is restored', async () => {
  const file = readFileSync(new URL('../../../../../e2e/support/unit/version-1.fiveleaf-backup', import.meta.url));
  const to = newFolder();
  const { report } = mergeContents(to, parseContents(await unseal(file, 'five leaves, caf\u00e9')));
  const { identities, settings, directory, places, filters } = to.store;
  expect(report).toMatchObject({ postingAs: 'Night', skipped: [] });
  expect(Buffer.from(identities.ownPost(BOARD, 'p2')?.author.privateKey ?? '', 'base64')).toEqual(Buffer.alloc(32, 7));
  expect(settings.changed()).toEqual({ theme: 'photon', peers: [peer(1)] });
  expect(directory.subscriptions()).toMatchObject([{ address: 'g' }]);
  expect(places.watched()).toMatchObject([{ thread: 'p9' }, { thread: 'p1', title: 'Clovers', ended: 'archived' }]);
  expect(places.readPosts(refOf('p1'))).toEqual(['p1', 'p2']);
  expect(places.anchor(refOf('p1'))).toEqual({ postId: 'p2', offset: 12 });
  expect(filters.all()).toMatchObject([rule('spam', { board: BOARD })]);
});
