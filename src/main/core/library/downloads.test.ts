import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach, beforeEach, expect, it, onTestFinished } from 'vitest';
import { MediaLoader } from '../media/media-loader';
import { Downloads, retryDelay } from './downloads';
import { noisyPicture, TestLibrary, withPicture } from '#support/unit/library';

let library: TestLibrary;
beforeEach(() => void (library = new TestLibrary()));
afterEach(() => library.remove());

const picture = await noisyPicture(60);
const half = picture.subarray(0, picture.length / 2);

it.each<[string, (response: ServerResponse) => unknown, RegExp]>([
  ['a web page', (response) => response.end('<!doctype html><title>Gone</title>'), /web page/],
  ['nothing', (response) => response.end(), /empty/],
  ['a message', (response) => response.end('{"error": "busy"}'), /error message/],
  [
    'half a file, and hangs up',
    (response) => response.writeHead(200, { 'content-length': picture.length }).write(half, () => response.destroy()),
    /closed the connection/,
  ],
])('a host that answers 200 with %s is tried again later', async (_, answer, cause) => {
  let isMended = false;
  const host = createServer((_request, response) => (isMended ? response.end(picture) : answer(response)));
  await once(host.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void host.close());
  const { store, files } = library;
  const id = library.read(withPicture(1, `http://127.0.0.1:${(host.address() as AddressInfo).port}/a.png`));
  store.saved.add(id);
  const loader = new MediaLoader({
    files,
    index: store.media,
    route: () => ({ network: 'public', proxy: '' }),
    isAllowedAddress: (address) => address === '127.0.0.1',
    readFromPeers: () => Promise.reject(new Error('It is a web link.')),
  });
  const downloads = new Downloads(store.savedMedia, loader);
  onTestFinished(() => downloads.stop());
  const tried = () => downloads.progress.next(new AbortController().signal);

  downloads.start();
  await tried();
  expect(store.savedList.get(id, () => false)).toMatchObject({ files: 0, missing: 1 });
  expect(store.savedMedia.failuresOf(id).failure).toMatch(cause);
  expect([library.filesOnDisk(), store.savedMedia.due(1)]).toEqual([[], []]);

  isMended = true;
  store.db.run('UPDATE downloads SET due_at = due_at - 30');
  downloads.wake();
  await tried();
  expect(store.savedList.get(id, () => false)).toMatchObject({ files: 1, missing: 0 });
});

it('waits twice as long after each failure, and gives up in the end', () => {
  expect([1, 2, 11, 12].map(retryDelay)).toEqual([30, 60, 30_720, undefined]);
});
