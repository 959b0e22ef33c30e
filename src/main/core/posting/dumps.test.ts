import { expect, onTestFinished, test } from 'vitest';
import type { ApiEvent } from '#shared/api/events';
import type { Upload } from '#shared/model/draft';
import { LIMITS } from '#shared/model/limits';
import type { OutboxStatus } from '#shared/model/outbox';
import type { Target } from '#shared/model/refs';
import { Emitter } from '#common/async/emitter';
import { BOARD, noisyPicture, refOf, TestLibrary } from '#support/unit/library';
import { storeUpload } from '../media/uploads';
import { Dumps } from './dumps';
import { Outbox } from './outbox';

function setUp(target: Target = refOf('p1')) {
  const folder = new TestLibrary();
  onTestFinished(() => folder.remove());
  const { store, ingest, sites, files } = folder;
  const parts = { store, ingest, sites, files, events: new Emitter<ApiEvent>(), log: () => undefined };
  const dumps = new Dumps({ ...parts, outbox: new Outbox(parts) });
  const add = (key: string, text = key, file?: Upload) =>
    dumps.add({ target, common: { subject: '' }, post: { key, text, file, link: '', spoiler: false } });
  return { store, files, dumps, add };
}

test('a queued file is kept until its dump is gone', async () => {
  const { store, files, dumps, add } = setUp();
  const file = await storeUpload(files, 'leaf.png', await noisyPicture(8));
  const { key } = add('a', '', file);
  const { hash } = files.find(file.id)!;
  expect(store.media.takeUnsaved(hash)).toBeUndefined();
  await dumps.discard(key);
  expect(store.media.takeUnsaved(hash)).toMatchObject({ hash });
});

test('a dump has a limit, and does not start with a post that would be refused', () => {
  const { store, dumps, add } = setUp();
  for (let index = 1; index < LIMITS.dumpPosts; index++) add(`post ${index}`);
  const { key } = add('last', ' ');
  expect(() => add('one more')).toThrow('at most 150 posts');
  expect(() => dumps.start({ key, name: '' })).toThrow('Post 150: Write something');
  expect(store.dumps.get(key)?.state).toBe('draft');
});

test('a post that the board may have cannot be changed or overtaken', () => {
  const { store, dumps, add } = setUp();
  add('a');
  const dump = add('b');
  store.dumps.save({ ...dump, sending: 'entry' });
  expect(() => dumps.edit({ key: dump.key, post: { ...dump.posts[0]!, text: 'new' } })).toThrow('may already have');
  expect(() => dumps.move({ key: dump.key, post: 'b', to: 0 })).toThrow('may already have');
});

test('replies wait for their thread’s approval but not for each other’s, and keep to a known cooldown', () => {
  const { store, add } = setUp(BOARD);
  for (const text of ['a', 'b']) add(text);
  const dump = add('c');
  const settle = (target: Target, status: OutboxStatus) => {
    store.dumps.save({ ...store.dumps.get(dump.key)!, sending: 'entry', paceSeconds: 60 });
    const action = { kind: 'post', draft: { ...dump.posts[0]!, name: '', subject: '' } } as const;
    return store.dumps.takePosted({ key: 'entry', target, action, status, fromForm: { author: 1, dump: dump.key } });
  };
  expect(settle(BOARD, { state: 'pending', postId: 'p1' })).toBeUndefined();
  expect(settle(BOARD, { state: 'accepted', postId: 'p1' })).toMatchObject({ target: refOf('p1'), posted: 1 });
  const before = Date.now();
  const rest = settle(refOf('p1'), { state: 'pending', postId: 'p2' });
  expect(rest).toMatchObject({ target: refOf('p1'), posted: 2, posts: [{ key: 'c' }] });
  expect(rest?.notBefore).toBeGreaterThan(before + 60_000);
});
