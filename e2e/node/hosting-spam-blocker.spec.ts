import { decode, encode } from 'cborg';
import type { Services } from '../support/services';
import { expect, test } from '../support/visitor';
import type { Client } from '../today/client/client';
import type { Challenge } from '../today/client/exchange';
import { SpamBlocker } from '../today/web/spam-blocker';
import { Key } from '../today/wire/key';

/** A server that serves boards with no name. `opening` posts as someone who opens its page. */
async function startBlocker(services: Services, client: Client) {
  const blocker = await new SpamBlocker().start(services);
  blocker.needsName = false;
  blocker.readBoard = (address) => client.open(address);
  const opening = { answer: ({ challenge }: Challenge) => blocker.complete(challenge).then(() => '') };
  return { blocker, opening, settings: { challenge: 'spam-blocker', spamBlockerUrl: blocker.url } as const };
}

const refusedFor = (cause: string) => ({ success: false, challengeErrors: { 0: expect.stringContaining(cause) } });

test('a hosted board takes the posts that the spam blocker passes, and no others', async ({ hosted, services }) => {
  const { client, board, change, read } = await hosted();
  const { blocker, opening, settings } = await startBlocker(services, client);
  await change(settings);

  await test.step('a low risk passes, also for an author whom the board knows and the longest text', async () => {
    const { cid } = await client.post(board, { title: 'First' }, opening);
    expect(blocker.requests).toEqual(['/health', '/evaluate', '/challenge/verify']);
    const reply = { content: 'long '.repeat(7_500), author: { displayName: 'Ann' } };
    expect(await client.reply(board, cid!, reply, { ...opening, preAnswers: { 0: 'early' } })).toMatchObject({
      success: true,
    });
  });

  await test.step('a middling risk passes after a sign-in, and not before', async () => {
    blocker.risk = 'sign-in';
    expect(await client.post(board, { title: 'Signed in' }, opening)).toMatchObject({ success: true });
    blocker.signIn = async () => undefined;
    expect(await client.post(board, { title: 'Gave up' }, opening)).toMatchObject(refusedFor('was not completed'));
  });

  await test.step('a high risk is rejected', async () => {
    blocker.risk = 'fail';
    expect(await client.post(board, { title: 'Spam' }, opening)).toMatchObject(refusedFor('Rejected by the spam'));
    blocker.risk = 'pass';
  });

  await test.step('neither a passed session’s id nor a changed payload stands in for the check', async () => {
    const unopened = await client.post(board, { title: 'Unopened' }, { answer: blocker.sessions[0]!.id });
    expect(unopened).toMatchObject(refusedFor('has not checked this post'));
    const [page, payload] = unopened.challenges![0]!.challenge.split('#payload=');
    const fields = decode(Buffer.from(payload!, 'base64url'));
    expect(fields.evaluationOptions).toEqual({ autoAcceptThreshold: 0.2, autoRejectThreshold: 0.8 });
    const eased = Buffer.from(encode({ ...fields, evaluationOptions: { autoAcceptThreshold: 1 } }));
    await expect(blocker.complete(`${page}#payload=${eased.toString('base64url')}`)).rejects.toThrow('wrongly signed');
  });

  await test.step('a server that wants a domain name serves no board made here', async () => {
    blocker.needsName = true;
    const answer = async ({ challenge }: Challenge) => {
      await expect(blocker.complete(challenge)).rejects.toThrow('only boards with a name');
      return '';
    };
    expect(await client.post(board, { title: 'Nameless' }, { answer })).toMatchObject(refusedFor('board away'));
    blocker.needsName = false;
  });

  await test.step('a server that goes down fails the post in its check, and the next before any page', async () => {
    const answer = async (challenge: Challenge) => {
      await opening.answer(challenge);
      blocker.isDown = true;
      return '';
    };
    const down = refusedFor(`(${new URL(blocker.url).host}) could not be reached`);
    expect(await client.post(board, { title: 'Cut off' }, { answer })).toMatchObject(down);
    expect(await client.post(board, { title: 'Too late' })).toMatchObject({ ...down, challenges: undefined });
  });

  expect((await read(3)).posts.map(({ comment }) => comment.title)).toEqual(['First', undefined, 'Signed in']);
});

test('staff, edits and moderations cause no request to the spam blocker', async ({ hosted, services }) => {
  const { client, host, board, owner, change, accept, setFeatures } = await hosted();
  const { blocker, settings } = await startBlocker(services, client);
  const [author, moderator] = [new Key(), new Key()];
  const post = await accept('comment', { title: 'From before' }, author);
  const staff = [
    { address: owner.address, role: 'owner' },
    { address: moderator.address, role: 'moderator' },
  ] as const;
  await change({ ...settings, staff: [...staff] });

  await host.json('post', board, 'From the host');
  await accept('comment', { title: 'From a moderator' }, moderator);
  await accept('commentModeration', { commentCid: post, commentModeration: { pinned: true } }, moderator);
  await accept('commentEdit', { commentCid: post, deleted: true }, author);
  await setFeatures({ noSpoilers: true });
  expect(blocker.requests).toEqual([]);
});

test('a host asks the spam blocker through its proxy', async ({ newNode, visit, services }) => {
  const proxy = await services.proxy('socks5');
  const host = await (await newNode().serve()).set({ proxy: proxy.url });
  const board = await host.createBoard('Tea', 'spam-blocker');
  const { client } = await visit(host, board);
  const { blocker, opening, settings } = await startBlocker(services, client);
  const api = await host.api();
  const ref = { site: '5chan', board };
  const made = await api.call('hosting.settings', ref);
  expect(made).toMatchObject({ challenge: 'spam-blocker', spamBlockerUrl: 'https://spamblocker.bitsocial.net/api/v1' });
  await api.call('hosting.edit', { ...ref, settings: { ...made, ...settings } });

  expect(await client.post(board, { title: 'Hello' }, opening)).toMatchObject({ success: true });
  expect(proxy.ports).toContain(Number(new URL(blocker.url).port));
});
