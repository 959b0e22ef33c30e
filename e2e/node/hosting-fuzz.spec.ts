import * as fc from 'fast-check';
import { fuzz, textOf } from '../support/fuzz/fuzz';
import { on } from '../support/api';
import { signFor } from '../support/odd-poster';
import { expect, test } from '../support/visitor';
import { commentCid } from '../today/wire/attachments';
import { clean, type Fields } from '../today/wire/json';
import { Key } from '../today/wire/key';
import { PUBLICATION_TYPES } from '../today/wire/shapes';

// Publications with a true signature and odd contents. The board must judge each, and publish whatever it takes.

/** Reading the whole board costs more than a publication, so the board is read once for this many publications. */
const BATCH = 40;

const words = (list: string) => list.split(/\s+/);
const text = textOf(
  ['a', ' ', '\n', '😀', '\uD83D', '\uDE00', '\uFFFD', '\uFEFF', '\0', '"', '\\', '{"a":1}', '[', '1', 'true', 'null'],
  3,
);
/** Most text has no lone surrogate, so that most publications get past the first check. */
const wholeText = fc.oneof(
  { weight: 9, arbitrary: text.map((each) => each.toWellFormed()) },
  { weight: 1, arbitrary: text },
);
const number = fc.constantFrom(0, -0, 1, -1, 0.1, 2 ** 31, 2 ** 53, 2 ** 63, 2 ** 64, 1e21, 5e-324, 1.7e308, Infinity);
const name = fc.oneof(
  fc.constantFrom(...words('x y extra length toJSON toString constructor prototype __proto__ _x 0 10 9 / then')),
  fc.constantFrom(
    ...words(`depth cid rowid id number insertedAt extraProps commentIpfs_extraProps commentUpdate_extaProps isAuthorEdit
      previousCid postCid commentCid pseudonymityMode communityName address deleted replies signer type text`),
  ),
  wholeText,
);
const { value } = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(wholeText, wholeText, number, fc.boolean(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.array(fc.tuple(name, tie('value')), { maxLength: 2 }).map(Object.fromEntries),
  ),
}));

/** Some of the known fields, and now and then one that is unknown. */
function some(known: Record<string, fc.Arbitrary<unknown>>, required: string[] = []): fc.Arbitrary<Fields> {
  const fields = Object.entries(known).map(([key, each]) =>
    fc.oneof(
      { weight: required.includes(key) ? 0 : 4, arbitrary: fc.constant([]) },
      { weight: 1, arbitrary: each.map((chosen) => [[key, chosen]]) },
    ),
  );
  const unknown = fc.oneof(fc.constant([]), fc.constant([]), fc.array(fc.tuple(name, value), { maxLength: 2 }));
  return fc.tuple(unknown, ...fields).map((entries) => Object.fromEntries(entries.flat()));
}

const FLAIR = { text: 'Tea' };
const flairs = fc.array(some({ text: wholeText }, ['text']), { maxLength: 2 });
const proof = some({ signature: fc.constant('0x1'), type: fc.constant('eip191') }, ['signature', 'type']);
const wallet = some(
  { address: wholeText, timestamp: fc.constant(1), signature: proof },
  words('address timestamp signature'),
);
const author = some({ displayName: wholeText, wallets: wallet.map((eth) => ({ eth })), flairs: fc.constant([]) });
const galleryItem = some(
  { url: fc.constant('https://files.example/a.png'), htmlTagName: fc.constant('img'), width: number, alt: wholeText },
  ['url', 'htmlTagName'],
);
const editable = { content: wholeText, spoiler: fc.boolean(), flairs: fc.constantFrom([], [FLAIR]), author };
const written = {
  ...editable,
  title: wholeText,
  link: wholeText,
  linkWidth: number,
  linkHtmlTagName: wholeText,
  gallery: fc.array(galleryItem, { minLength: 1, maxLength: 2 }),
};
const crosspost = fc.tuple(some(written, ['content']), some({})).map(([fields, unsigned]) => {
  const comment = {
    ...unsigned,
    ...signFor('elsewhere', { ...fields, timestamp: 1 }, new Key(Buffer.alloc(32))),
    depth: 0,
  };
  return { cid: commentCid(comment), comment };
});
const FIELDS = {
  comment: some({ ...written, crosspost }, ['content']),
  vote: some({ vote: fc.constantFrom(1, -1), author }, ['vote']),
  commentEdit: some({ ...editable, reason: wholeText, deleted: fc.constant(false) }, ['content']),
  commentModeration: some(
    {
      commentModeration: some({ pinned: fc.boolean(), reason: wholeText, flairs, author: some({ flairs }) }, [
        'pinned',
      ]),
    },
    ['commentModeration'],
  ),
  communityEdit: some(
    { communityEdit: fc.record({ title: wholeText, suggested: some({}), features: some({}) }, { requiredKeys: [] }) },
    ['communityEdit'],
  ),
};
const publications = fc.constantFrom('comment', 'comment', ...PUBLICATION_TYPES).chain((kind) =>
  fc.record({
    kind: fc.constant(kind),
    fields: FIELDS[kind],
    /** Whether staff sign the publication. Staff get no alias. */
    isByStaff: fc.boolean(),
    isThread: fc.constantFrom(false, false, true),
    keepsBlanks: fc.constantFrom(false, false, false, true),
    alsoListed: fc.oneof(fc.constant([]), fc.constant([]), fc.array(name, { maxLength: 1 })),
  }),
);

type Odd = typeof publications extends fc.Arbitrary<infer Each> ? Each : never;

/** As `JSON.stringify`, but it writes Infinity as `1e999` and keeps `-0`, as other encoders may. */
function toJson(payload: Fields): string {
  const spell = (_key: string, each: unknown) => (each === Infinity ? '<1e999>' : Object.is(each, -0) ? '<-0>' : each);
  return JSON.stringify(payload, spell).replace(/"<(1e999|-0)>"/g, '$1');
}

test('whatever signed publications a board is sent, it answers each and stays readable', async ({ hosted }) => {
  if (process.env.FIVELEAF_FUZZ_RUNS) test.setTimeout(0);
  const { api, board, send, accept, client, owner } = await hosted();
  const features = {
    noUpvotes: false,
    noDownvotes: false,
    postFlairs: true,
    maxPostGalleryItems: 2,
    maxReplyGalleryItems: 2,
  };
  await accept('communityEdit', { communityEdit: { features, flairs: { post: [FLAIR] } } }, owner);
  const stranger = new Key();
  const taken = new Set<string>();

  /** Returns the posts that it made. Each edit gets a post of its own, since a later edit would hide an earlier one. */
  async function publish(
    { kind, fields, isByStaff, isThread, keepsBlanks, alsoListed }: Odd,
    thread: string,
  ): Promise<string[]> {
    const key = isByStaff || kind === 'commentModeration' || kind === 'communityEdit' ? owner : stranger;
    const inThread = { parentCid: thread, postCid: thread };
    const isAboutPost = kind === 'commentEdit' || kind === 'commentModeration';
    const post = isAboutPost ? await accept('comment', { ...inThread, content: crypto.randomUUID() }, key) : thread;
    const place = kind === 'comment' ? !isThread && inThread : kind !== 'communityEdit' && { commentCid: post };
    const whole = { ...(keepsBlanks ? fields : clean(fields)), ...place };
    const payload = toJson({ [kind]: signFor(board, whole, key, alsoListed) });
    const { challengeSuccess, reason, commentUpdate } = await send(payload);
    expect(challengeSuccess || reason, payload).toBeTruthy();
    if (challengeSuccess) taken.add(kind);
    return [post, commentUpdate?.cid ?? post];
  }

  await fuzz(3, fc.array(publications, { minLength: BATCH, maxLength: BATCH }), async (batch) => {
    const thread = await accept('comment', { content: crypto.randomUUID() });
    const posts = (await Promise.all(batch.map((odd) => publish(odd, thread)))).flat();
    // `board.refresh` returns once a record is out with all that the board has accepted.
    await api.call('board.refresh', on(board));
    const last = await accept('comment', { content: crypto.randomUUID() });
    await expect.poll(async () => (await client.open(board)).record.lastPostCid).toBe(last);
    const whole = await client.read(board);
    expect([...whole.posts.keys()]).toEqual(expect.arrayContaining(posts));
    expect(await api.call('hosting.setAside', on(board))).toEqual([]);
    // A board that kept growing would make a long run ever slower.
    for (const { cid: commentCid } of whole.threads)
      await accept('commentModeration', { commentCid, commentModeration: { purged: true } }, owner);
  });
  expect([...taken].sort()).toEqual(PUBLICATION_TYPES.toSorted());
});
