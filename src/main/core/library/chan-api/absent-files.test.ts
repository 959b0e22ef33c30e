import { hash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { afterEach, beforeEach, expect, it } from 'vitest';
import type { FileRecord } from '#common/records';
import { TestApi } from '#support/unit/chan-api';
import { madeUpPost } from '#support/unit/library';
import { mediaIdOf } from '../../store/media-index';

const URL = 'https://pictures.test/b/cup.png';
const ID = mediaIdOf(URL);
const STATED = { bytes: 9_000, md5: hash('md5', 'as posted', 'base64') };
const CUP: FileRecord = { url: URL, name: 'cup.png', kind: 'image', spoiler: false, ...STATED };
const LISTED = { filename: 'cup', ext: '.png' };
const MISSING = { filedeleted: 1, missing_filename: 'cup', ext: '.png', link: URL };

let api: TestApi;
beforeEach(async () => void (api = await new TestApi().start()));
afterEach(() => api.end());

const json = async (path: string) => JSON.parse(await api.text(path));

/** Reads the opening post as a polling client does: it keeps its copy unless the API says that it has changed. */
function poller() {
  let [since, post] = ['', {}];
  return async () => {
    const response = await api.get('/b/thread/1.json', { 'if-modified-since': since });
    since = response.headers.get('last-modified') ?? '';
    if (response.status !== 304) [post] = JSON.parse(await response.text()).posts;
    expect('filename' in post, 'has a filename').toBe(!('filedeleted' in post));
    return post;
  };
}

it('a file is listed while it is awaited, is deleted while its download has failed, and comes back', async () => {
  const { savedMedia } = api.store;
  savedMedia.request(api.save(madeUpPost(1, '', { files: [CUP] })));
  const poll = poller();
  const fail = () => savedMedia.noteFailure(ID, 'Not found.', () => 30);
  expect(await poll()).toMatchObject({ ...LISTED, md5: STATED.md5, fsize: STATED.bytes, com: '' });
  fail();
  expect(await poll()).toMatchObject({ ...MISSING, md5: STATED.md5 });
  savedMedia.restart();
  expect(await poll()).toMatchObject(LISTED);
  fail();
  expect(await poll()).toMatchObject(MISSING);
  const { bytes } = await api.picture('cup.png');
  expect(await poll()).toMatchObject({ ...LISTED, md5: hash('md5', bytes, 'base64'), fsize: bytes.length });
});

it('a failed file is listed again once no thread wants it', async () => {
  const { savedMedia, db } = api.store;
  const id = api.save(madeUpPost(1, '', { files: [CUP] }));
  savedMedia.request(id);
  savedMedia.noteFailure(ID, 'Not found.', () => 30);
  const poll = poller();
  expect(await poll()).toMatchObject(MISSING);
  db.run('UPDATE saved_threads SET media = 0 WHERE thread_id = @id', { id });
  savedMedia.reweigh(id);
  expect(await poll()).toMatchObject(LISTED);
});

it('a file that has left the disk is deleted, and gives its place to the post’s next file', async () => {
  const [cup, pot] = [await api.picture('cup.png'), await api.picture('pot.png')];
  api.save(madeUpPost(1, '', { files: [cup.record, pot.record] }));
  rmSync(api.files.pathOf(api.files.findAny(ID)!));
  const post = await json('/b/post/1.json');
  expect(post).toMatchObject({ filename: 'pot', extra_files: [MISSING] });
  expect(await api.status(`/b/${post.extra_files[0].tim}s.jpg`)).toBe(200);
});

it('a thumbnail has the MD5 and size that are stated for its file, or an empty MD5', async () => {
  const [cup, pot] = [await api.picture('cup.png', true), await api.picture('pot.png', true)];
  api.save(madeUpPost(1, '', { files: [{ ...cup.record, ...STATED }, pot.record] }));
  expect(await json('/b/post/1.json')).toMatchObject({
    ...LISTED,
    md5: STATED.md5,
    fsize: STATED.bytes,
    extra_files: [{ filename: 'pot', md5: '' }],
  });
});

it('the catalog has the MD5 of what is served, and past page 10 only one that is stated', async () => {
  const [cup, pot] = [await api.picture('cup.png'), await api.picture('pot.png')];
  api.store.db.transaction(() => {
    api.save(madeUpPost(1, '', { files: [{ ...cup.record, ...STATED }, pot.record] }));
    for (let number = 2; number <= 150; number++) api.save(madeUpPost(number, ''));
    api.save(madeUpPost(151, '', { files: [pot.record] }));
  });
  const pages = await json('/b/catalog.json');
  expect(pages[0].threads[0]).toMatchObject({ no: 151, md5: hash('md5', pot.bytes, 'base64') });
  expect(pages[10].threads).toMatchObject([{ no: 1, md5: STATED.md5, extra_files: [{ md5: '' }] }]);
});
