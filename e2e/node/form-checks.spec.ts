import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { MAX_DRAFT_BYTES } from '../../src/shared/posting/check-draft';
import { draftOf, inThread, on, photo, watchOutbox } from '../support/api';
import { LAUNCHER } from '../support/node';
import { serveOn } from '../support/stand-in-user';
import { expect, HOLD_REASON, test, type Fields } from '../support/today';

const MEDIA = 'https://files.test/a';

test('the form refuses what today’s board refuses, and nothing that it takes', async ({ today, newNode }) => {
  const features: Fields[] = [
    { noReplyLinks: true, noMarkdownImages: true, noSpoilerReplies: true },
    { noVideos: true, noAudioReplies: true, noMarkdownVideos: true, requireReplyLink: true },
    { noImageReplies: true, noMarkdownAudio: true, requireReplyLinkIsMedia: true, noSpoilers: true },
    { requireAuthorFlairs: true, authorFlairs: true },
    { requireAuthorFlairs: true, pseudonymityMode: 'per-reply', noImages: true, noNestedReplies: true },
  ];
  const replies = [
    {},
    { spoiler: true },
    ...['gif', 'png', 'mp3', 'html'].map((extension) => ({ link: `${MEDIA}.${extension}` })),
    { link: 'http://files.test/a.png' },
    ...['gif', 'mp3'].map((extension) => ({ text: `![](${MEDIA}.${extension})`, link: `${MEDIA}.png` })),
    ...['<img src="a">', '<video>', '<audio>'].map((tag) => ({ text: tag })),
  ];
  const api = await (await serveOn(today, newNode())).api();
  const ended = new Map<string, (state: string) => void>();
  api.onEvent((event) => {
    if (event.type === 'outbox' && event.entry.status.state !== 'sending' && event.entry.action.kind === 'post')
      ended.get(event.entry.action.draft.name)?.(event.entry.status.state);
  });
  const client = today.client({ direct: true });

  for (const each of features) {
    const board = await today.board({ plain: true, features: each, autoPublish: false });
    const thread = board.seed({ title: 'Thread' });
    await board.publish();
    await api.call('view.follow', on(board.key));
    await api.call('board.refresh', on(board.key));
    for (const fields of replies) {
      const draft = draftOf('Hello', { ...fields, name: String(ended.size) });
      const { text: content, link, spoiler } = draft;
      const { success } = await client.reply(board, thread, { content, link: link || undefined, spoiler });
      const state = new Promise((resolve) => ended.set(draft.name, resolve));
      const outcome = await api.call('outbox.post', { target: inThread(board.key, thread), draft }).then(
        () => state,
        () => 'refused in the form',
      );
      expect.soft(outcome, JSON.stringify([each, fields])).toBe(success ? 'accepted' : 'refused in the form');
    }
  }
});

test('commands send and upload nothing that a board is sure to refuse', async ({ today, newNode }) => {
  const node = await serveOn(today, newNode(), { fileHost: 'catbox' });
  const api = await node.api();
  const file = ['--file', await photo(node, 'a.jpg', '#333')];
  const refusal = async (...args: string[]) => (await node.run(args)).stderr;

  await test.step('a read-only board', async () => {
    const board = await today.board({ readOnly: true });
    const thread = board.seed({ title: 'Thread' });
    await board.publish();
    expect.soft(await refusal('post', board.key, 'Hello', ...file)).toContain('can only be read');
    expect.soft(await refusal('delete', board.key, thread)).toContain('can only be read');
    expect.soft(await refusal('mod', board.key, thread, 'lock')).toContain('can only be read');
  });

  const board = await today.board({ plain: true, features: { noArchive: true, noReplyLinks: true } });
  const [open, locked, archived] = [{}, { locked: true }, { archived: true }].map((marks) =>
    board.seed({ title: JSON.stringify(marks) }, { marks }),
  ) as [string, string, string];
  const reply = board.seed({ content: 'Reply' }, { parent: archived });
  await board.publish();
  const to = (thread: string) => `${board.key}/thread/${thread}`;

  await test.step('features, closed threads and broken text', async () => {
    expect
      .soft(await refusal('post', to(open), 'Hello', ...file))
      .toContain('does not allow files or links in replies');
    expect.soft(await refusal('post', to(locked), 'Hello')).toContain('Not sent: This thread is locked');
    expect.soft(await refusal('post', to(archived), 'Hello')).toContain('Not sent: This thread is archived');
    expect.soft(await refusal('delete', board.key, reply)).toContain('only a moderator can remove');
    expect.soft(await refusal('mod', board.key, open, 'archive')).toContain('has no archive');
    expect.soft(await refusal('mod', board.key, reply, 'lock')).toContain('is a reply');
    expect.soft(await refusal('post', to(open), '[fortune]')).toContain('Write something');
    const half = 'ok 😀'.slice(0, 4);
    await expect
      .soft(api.call('outbox.post', { target: on(board.key), draft: draftOf('x', { subject: half }) }))
      .rejects.toThrow('The subject has half of an emoji');
    await expect
      .soft(api.call('outbox.moderate', { ...on(board.key), postId: open, moderation: 'remove', reason: half }))
      .rejects.toThrow('The reason has half of an emoji');
  });
  expect([today.provider.messages, today.files.uploads]).toEqual([[], []]);

  await test.step('stored rules give way to newer ones, and staff may reply to a locked thread', async () => {
    await board.edit({ features: {}, roles: { [(await node.json('status')).identity]: { role: 'moderator' } } });
    await node.stop();
    await node.json('post', to(locked), 'From the staff', ...file);
  });
});

test('a post that is sent again at once, after backing out of its challenge, is asked anew', async ({
  today,
  newNode,
}) => {
  const board = await today.board();
  const api = await (await serveOn(today, newNode())).api();
  const until = watchOutbox(api);
  for (let round = 0; round < 3; round++) {
    const entry = await api.call('outbox.post', {
      target: on(board.key),
      draft: draftOf('', { link: `${MEDIA}.png` }),
    });
    await until(entry, 'challenge');
    await api.call('outbox.cancel', entry);
  }
  expect(today.blocker.sessions).toHaveLength(3);
});

test('the largest reply that the form takes fits on a board with a long name', async ({ today, newNode }) => {
  const board = await today.board({ plain: true, name: `${'n'.repeat(200)}.bso` });
  const thread = board.seed({ title: 'Thread' });
  await board.publish();
  const node = await serveOn(today, newNode());
  const post = (bytes: number) =>
    node.run(['post', `${board.key}/thread/${thread}`, '>>1 '.padEnd(bytes - 2, 'x'), '--spoiler']);
  expect((await post(MAX_DRAFT_BYTES)).stderr).toContain('too large');
  expect(board.received).toEqual([]);
  expect(await post(MAX_DRAFT_BYTES - board.name!.length)).toMatchObject({ code: 0 });
});

test('a command gets through the spam blocker in a browser, and tells why the post is held', async ({
  today,
  newNode,
}) => {
  const board = await today.board();
  const node = await serveOn(today, newNode());
  const args = ['post', board.key, 'Hello', '--link', `${MEDIA}.png`];
  Object.assign(today.blocker, { risk: 'sign-in', holdReason: HOLD_REASON });

  const command = spawn(process.execPath, [LAUNCHER, ...args, '--ask', '--json'], { env: node.env });
  const [printed, exited] = [text(command.stdout), once(command, 'exit')];
  for await (const line of createInterface(command.stderr)) {
    if (!line.startsWith(today.blocker.url)) continue;
    await today.blocker.complete(line);
    command.stdin.write('\n');
  }
  expect(await exited).toEqual([0, null]);
  expect(JSON.parse(await printed)).toMatchObject({ pending: true, reason: HOLD_REASON });
  expect((await node.run(args)).stdout).toContain(`approval. The board says: ${HOLD_REASON}`);
  expect(board.posts.all).toHaveLength(1);

  args[2] = 'With nobody to ask';
  expect((await node.run(args)).stderr).toContain('give --ask');
  args[2] = 'With no answer';
  expect(await node.run([...args, '--ask'])).toMatchObject({ code: 1, stderr: expect.stringContaining('unanswered') });
});
