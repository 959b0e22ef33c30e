import Imageboard, { createHttpRequestFunction, getCommentText } from 'imageboard';
import { expect, it, onTestFinished } from 'vitest';
import { madeUpPost } from '#support/unit/library';
import { TestApi } from '#support/unit/chan-api';

it('is read by the imageboard package, which takes it for 4chan', async () => {
  const api = await new TestApi().start();
  onTestFinished(() => api.end());
  const { record, bytes } = await api.picture('cup.png');
  const missing = { ...record, url: 'https://pictures.test/missing.png' };
  const id = api.save(madeUpPost(1, '>be tea\n1 < 2 & so on', { subject: 'Tea & cake', files: [record] }), [
    madeUpPost(2, '>>1\nQuite', { name: 'Ann', files: [missing] }),
  ]);
  api.store.savedMedia.request(id);
  api.store.savedMedia.holdBack(id, 'Not found.');
  api.store.threadWriter.gone(1, 'p1');

  // The package makes each request through this function, which keeps only the path of 4chan's addresses.
  const fetchHere = (url: string) => api.get(new URL(url).pathname);
  const client = Imageboard('4chan', { sendHttpRequest: createHttpRequestFunction({ fetch: fetchHere, FormData }) });

  expect((await client.getBoards()).boards).toMatchObject([{ id: 'b' }]);
  const { threads } = await client.getThreads({ boardId: 'b', withLatestComments: true });
  expect(threads).toMatchObject([{ id: 1, title: 'Tea & cake', commentsCount: 2, latestComments: [{ id: 2 }] }]);

  const { thread } = await client.getThread({ boardId: 'b', threadId: 1 });
  expect(thread).toMatchObject({
    archived: true,
    comments: [{ replyIds: [2] }, { authorName: 'Ann', inReplyToIds: [1] }],
  });
  const [op] = thread.comments;
  expect(op && getCommentText(op)).toContain('1 < 2 & so on');
  const [attachment] = op?.attachments ?? [];
  if (attachment?.type !== 'picture') throw new Error('The opening post has no picture.');
  expect(Buffer.from(await (await fetchHere(attachment.picture.url)).arrayBuffer())).toEqual(bytes);
  expect((await fetchHere(attachment.picture.sizes?.[0]?.url ?? '')).headers.get('content-type')).toBe('image/jpeg');
});
