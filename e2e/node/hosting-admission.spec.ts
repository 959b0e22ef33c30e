import { on } from '../support/api';
import { signFor } from '../support/odd-poster';
import { expect, test } from '../support/visitor';
import { commentCid } from '../today/wire/attachments';
import { now, type Fields } from '../today/wire/json';
import { Key, toBase64 } from '../today/wire/key';
import { REFUSALS } from '../today/wire/sentences';

const HALF = 'ok 😀'.slice(0, 4);
const picture = (name: string, htmlTagName = 'img') => ({ url: `https://files.example/${name}`, htmlTagName });
const nested = (depth: number) => `${'['.repeat(depth)}${']'.repeat(depth)}`;

function crosspostOf(fields: Fields, change: Fields = {}) {
  const comment = { ...signFor(new Key().address, fields), depth: 0, ...change };
  return { cid: commentCid(comment), comment };
}

test('a board refuses what it could not publish, in every kind of publication, and goes on', async ({ hosted }) => {
  const { host, api, board, send, accept, read, owner, setFeatures, change } = await hosted();
  await setFeatures({ noUpvotes: false });
  await change({ pseudonymity: 'none' });
  const author = new Key();
  const thread = await accept('comment', { content: 'A thread' }, author);
  const wallets = { eth: { address: '0x1', timestamp: 1, signature: { signature: '0x2', type: 'eip191' }, more: 1 } };
  const about = { commentCid: thread };

  const cases: [kind: string, fields: Fields, reason: string][] = [
    ['comment', { content: HALF }, REFUSALS.surrogate],
    ['comment', { title: `\uDC00${HALF}` }, REFUSALS.surrogate],
    ['comment', { link: `https://a.example/${HALF}` }, REFUSALS.surrogate],
    ['comment', { content: 'x', author: { displayName: HALF } }, REFUSALS.surrogate],
    ['comment', { content: 'x', extra: [{ [HALF]: 1 }] }, REFUSALS.surrogate],
    ['commentEdit', { ...about, deleted: true, reason: HALF }, REFUSALS.surrogate],
    ['vote', { ...about, vote: 1, protocolVersion: HALF }, REFUSALS.surrogate],
    ['commentModeration', { ...about, commentModeration: { pinned: true, reason: HALF } }, REFUSALS.surrogate],
    ['communityEdit', { communityEdit: { rules: [HALF] } }, REFUSALS.surrogate],
    ['comment', { content: 'x', toString: 'y' }, REFUSALS.forbiddenKey],
    ['commentEdit', { ...about, content: 'x', _x: 1 }, REFUSALS.forbiddenKey],
    ['comment', { content: 'x', author: { constructor: 'y' } }, REFUSALS.forbiddenAuthorKey],
    ['comment', { content: 'x', author: {} }, REFUSALS.emptyAuthor],
    ['comment', { content: 'x', extra: null }, 'null or {}'],
    ['commentEdit', { ...about, content: 'x', extra: { inner: {} } }, 'null or {}'],
    ['comment', { content: 'x', extra: JSON.parse('{"__proto__": {"a": 1}}') }, '__proto__'],
    ['comment', { content: 'x', postCid: thread }, 'a postCid but no parentCid'],
    ['commentEdit', { ...about, content: 'x', extra: JSON.parse(nested(1_100)) }, 'nested more than'],
    ['comment', { content: 'x', author: { wallets } }, 'as it went in'],
    ['comment', { content: 'x', commentIpfs_extraProps: { content: 'y' } }, 'as it went in'],
    ['commentEdit', { ...about, content: 'x', author: { wallets } }, 'as it went in'],
    ['commentEdit', { ...about, reason: 'Just because' }, REFUSALS.emptyEdit],
    ['commentModeration', { ...about, commentModeration: { reason: 'Just because' } }, REFUSALS.emptyModeration],
    ['communityEdit', { communityEdit: { features: { maxPostGalleryItems: 'many' } } }, 'maxPostGalleryItems'],
    ['communityEdit', { communityEdit: { address: 'tea.bso' } }, 'cannot change the “address”'],
    ['communityEdit', { communityEdit: { pubsubTopic: 'other' } }, 'cannot change the “pubsubTopic”'],
  ];
  for (const [kind, fields, reason] of cases) {
    const key = ['commentModeration', 'communityEdit'].includes(kind) ? owner : author;
    expect
      .soft(await send({ [kind]: signFor(board, fields, key) }), `${kind} ${JSON.stringify(fields).slice(0, 200)}`)
      .toMatchObject({ challengeSuccess: false, reason: expect.stringContaining(reason) });
  }

  const sound = signFor(board, { content: 'x' });
  const padded = { ...sound, signature: { ...sound.signature, signature: `${sound.signature.signature}==` } };
  const strangersPurge = signFor(board, { ...about, commentModeration: { purged: true } });
  const oddRequests: [payload: Fields | string, reason: string, envelope?: Fields][] = [
    [{ comment: signFor(board, { content: 'x' }, author, ['depth']) }, 'for the board to fill in'],
    [{ comment: padded }, 'without padding'],
    [JSON.stringify({ comment: signFor(board, { content: 'x', n: Infinity }) }).replace('null', '1e999'), 'too large'],
    [JSON.stringify({ comment: { ...sound, deep: 0 } }).replace('"deep":0', `"deep":${nested(20_000)}`), 'nested'],
    [{ comment: sound }, 'outside its encrypted part', { commentModeration: strangersPurge }],
    [{ comment: sound, signature: 'another' }, 'repeats a field'],
  ];
  for (const [payload, reason, envelope] of oddRequests)
    expect.soft((await send(payload, envelope)).reason, reason).toContain(reason);

  await expect(change({ rules: [HALF] })).rejects.toThrow(
    'The board’s “rules” cannot be published: it has half of a surrogate pair.',
  );
  await expect(api.call('board.create', { title: HALF, challenge: 'none' })).rejects.toThrow('surrogate pair');

  // A signed field that is absent, a whole surrogate pair and a NUL are all fine.
  const fine = { content: 'ok 😀 \0', parentCid: thread, postCid: thread, extra: [null, {}, 0.1] };
  expect(await send({ comment: signFor(board, fine, author, ['title']) })).toMatchObject({ challengeSuccess: true });
  const { posts } = await read(2);
  expect(posts.map(({ comment }) => comment)).toMatchObject([{ content: 'A thread' }, fine]);
  expect(posts[0]!.update.edit).toBeUndefined();
  expect(await host.json('status')).toMatchObject({ hosted: [board], problems: {}, setAside: {} });
});

test('galleries and crossposts are refused as the features say, or signed whole under the alias', async ({
  hosted,
  stock,
}) => {
  const { host, board, send, accept, read, owner, setFeatures, change } = await hosted();
  const author = new Key();
  const thread = await accept('comment', { content: 'A thread' });
  const reply = { parentCid: thread, postCid: thread };
  const refusal = async (fields: Fields) =>
    (await send({ comment: signFor(board, { content: 'x', ...fields }) })).reason;
  const gallery = [picture('a.png'), picture('b.mp4', 'video')];
  const crosspost = crosspostOf({ content: 'From elsewhere' });
  const twice = crosspostOf({ crosspost });

  expect(await refusal({ gallery })).toBe(REFUSALS.noPostGallery);
  expect(await refusal({ ...reply, gallery })).toBe(REFUSALS.noReplyGallery);
  await change({ galleries: { maxPostGalleryItems: 1, maxReplyGalleryItems: 2 } });
  await setFeatures({
    noAudio: true,
    noReplyLinks: true,
    maxCrosspostDepth: 1,
  });
  expect(await refusal({ gallery })).toBe(REFUSALS.maxPostGalleryItems);
  expect(await refusal({ ...reply, gallery: [...gallery, picture('c.png')] })).toBe(REFUSALS.maxReplyGalleryItems);
  expect(await refusal({ gallery: [picture('a.mp3', 'audio')] })).toBe(REFUSALS.noAudio);
  expect(await refusal({ ...reply, link: 'https://a.example/' })).toBe(REFUSALS.noReplyLinks);
  expect(await refusal({ crosspost: twice })).toBe(REFUSALS.maxCrosspostDepth);
  for (const bad of [[], 'a.png', [picture('a.mp4')], [picture('a.ogg', 'video')], [picture('a.pn%67')]])
    expect(await refusal({ gallery: bad })).toContain('its gallery');
  const badCrossposts = [
    { ...crosspost, cid: thread },
    crosspostOf({ content: 'Signed' }, { content: 'Forged' }),
    crosspostOf({ content: 'Signed' }, { title: 'Unsigned' }),
    crosspostOf({ content: 'x', rowid: 1 }),
    crosspostOf({ content: 'x', author: { address: 'someone.bso' } }),
    crosspostOf({ content: 'x', spoiler: 'yes' }),
    crosspostOf({ gallery: [] }),
  ];
  for (const bad of badCrossposts)
    expect(await refusal({ crosspost: bad })).toContain('that it crossposts is not valid');

  const withGallery = await accept('comment', { ...reply, gallery, mood: 'calm' }, author);
  await accept('commentEdit', { commentCid: withGallery, content: 'A caption', mood: 'glad' }, author);
  await accept('comment', { crosspost });

  await setFeatures({ noCrossposts: true, noVideoReplies: true, noArchive: true });
  expect(await refusal({ crosspost })).toBe(REFUSALS.noCrossposts);
  expect(await refusal({ ...reply, gallery: [picture('a.gif')] })).toBe(REFUSALS.noVideoReplies);
  const moderation = (commentModeration: Fields) => ({ commentCid: thread, commentModeration });
  expect((await send({ commentModeration: signFor(board, moderation({ archived: true }), owner) })).reason).toBe(
    REFUSALS.noArchive,
  );

  // Staff may reply in a locked thread, and the checks after the lock still hold for them.
  await accept('commentModeration', moderation({ locked: true }), owner);
  expect(await refusal(reply)).toBe(REFUSALS.locked);
  const misquoted = signFor(board, { ...reply, content: 'x', quotedCids: [crosspost.cid] }, owner);
  expect((await send({ comment: misquoted })).reason).toBe(REFUSALS.quoteUnknown);
  await accept('comment', { ...reply, content: 'Locked, sorry' }, owner);

  const { posts } = await read(4);
  const { comment, update } = posts[1]!;
  expect(comment).toMatchObject({ gallery, mood: 'calm', pseudonymityMode: 'per-reply' });
  expect(comment.signature.publicKey).not.toBe(toBase64(author.publicKey));
  expect(comment.signature.signedPropertyNames).toEqual(expect.arrayContaining(['gallery', 'mood']));
  expect(update.edit).toMatchObject({ content: 'A caption', mood: 'glad' });
  expect(posts[2]!.comment.crosspost).toEqual(crosspost);

  // pkc-js 0.0.23 still verifies the board, although two posts have no text, and posts to it.
  const postAsStock = await stock.poster(await host.address(), board);
  expect(await postAsStock({ content: 'From 0.0.23' })).toMatch(/^Qm/);
});

test('a publication that is sent again under a new exchange key is stored once', async ({ hosted }) => {
  const { host, api, board, open, send, read, owner, change, whenListening } = await hosted();
  const author = new Key();

  // Copies of a request that arrive together share one verdict: the first one's cooldown does not refuse the others.
  await change({ limits: { threadCooldownSeconds: 600 } });
  const comment = signFor(board, { content: 'At once', mood: 'calm' }, author);
  const together = await Promise.all([send({ comment }), send({ comment })]);
  const stored = { challengeSuccess: true, comment: together[0].comment, commentUpdate: { number: 1 } };
  expect(together).toMatchObject([stored, stored]);

  // Duplicates are recognised from the database, so also after a restart. The first repeat of a stored publication gets
  // its success again, and the second is refused.
  const first: string = together[0].commentUpdate.cid;
  const edit = signFor(board, { commentCid: first, content: 'Edited' }, author);
  const pin = signFor(board, { commentCid: first, commentModeration: { pinned: true } }, owner);
  for (const payload of [{ commentEdit: edit }, { commentModeration: pin }])
    expect(await send(payload)).toMatchObject({ challengeSuccess: true });
  for (const running of [false, true]) await api.call('hosting.setRunning', { ...on(board), running });
  await read(1);
  await whenListening();
  const again = await send({ comment });
  expect(again).toMatchObject(stored);
  expect(commentCid(again.comment)).toBe(first);
  expect((await send({ comment })).reason).toBe(REFUSALS.duplicate.comment);
  for (const [kind, publication] of [
    ['commentEdit', edit],
    ['commentModeration', pin],
  ] as const) {
    expect(await send({ [kind]: publication })).toMatchObject({ challengeSuccess: true });
    expect((await send({ [kind]: publication })).reason).toBe(REFUSALS.duplicate[kind]);
  }

  // An exchange whose challenge or answer was lost holds up no other, and the first right answer settles them all.
  await change({ challenge: 'question', question: 'Tea or coffee?', answer: 'tea', holdForApproval: true });
  const held = signFor(board, { content: 'Through a challenge' });
  const [lost, wrong, right] = [open({ comment: held }), open({ comment: held }), open({ comment: held })];
  await Promise.all([lost.challenges, wrong.challenges, right.challenges]);
  await wrong.answer('coffee');
  expect(await wrong.verdict).toMatchObject({ challengeSuccess: false });
  await right.answer('tea');
  const { cid } = (await right.verdict).commentUpdate;
  const waiting = { challengeSuccess: true, commentUpdate: { cid, pendingApproval: true } };
  expect([await lost.verdict, await send({ comment: held })]).toMatchObject([waiting, waiting]);
  await expect.poll(async () => (await read(1)).queue.map((entry) => entry.cid)).toEqual([cid]);

  // What a moderator has rejected does not come back with a late copy.
  // The stand-in rounds the time up and Fiveleaf down, and a board refuses a moderation that is older than its post.
  const late = signFor(board, { content: 'Rejected', timestamp: now() - 1 });
  const { commentUpdate } = await send({ comment: late, challengeAnswers: { 0: 'tea' } });
  await host.json('mod', board, commentUpdate.cid, 'reject');
  expect((await send({ comment: late, challengeAnswers: { 0: 'tea' } })).reason).toBe(REFUSALS.duplicate.comment);
});
