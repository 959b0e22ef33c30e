import { describe, expect, test } from 'vitest';
import { POSTS, setUp } from '#support/unit/test-site';

const [FIRST, SECOND] = POSTS;

describe.each([
  ['wakaba', 'in the same minute', {}],
  ['vichan', 'later', { time: 1_700_000_500 }],
])('on %s, a post that gets the number of the deleted newest one %s', (kind, _, when) => {
  const NEW = { no: 12, com: 'Another', ...when };
  const texts = (posts) => posts.map(({ text, removal }) => (removal ? `(${text})` : text));

  test('stands beside the saved one, which is marked, and both come back from their records', async () => {
    const { server, store, site, ref, posts, save } = await setUp(kind);
    await save();
    for (const later of [[], [{ no: 13, com: 'Next' }]]) {
      server.set(10, [FIRST, SECOND, NEW, ...later]);
      await site.refresh(ref);
    }
    expect(texts(posts())).toEqual(['First', 'Second', '(Third)', 'Another', 'Next']);
    expect(site.link(ref, posts()[3].id)).toMatch(/#12$/);
    const proofs = posts().map(({ id }) => store.threads.proof(ref, id));
    expect((await site.verifier.posts(ref, proofs)).map(({ post }) => post.id)).toEqual(posts().map(({ id }) => id));
  });

  test('replaces a cached one', async () => {
    const { server, site, ref, posts } = await setUp(kind);
    await site.refresh(ref);
    for (let reads = 0; reads < 2; reads++) {
      server.set(10, [FIRST, SECOND, NEW]);
      await site.refresh(ref);
      expect(texts(posts())).toEqual(['First', 'Second', 'Another']);
    }
  });

  test.each([
    ['a reply in another thread', [{ no: 5, com: 'Elsewhere' }, NEW]],
    ['a new thread', [NEW]],
  ])('as %s, takes nothing from the saved one', async (_what, thread) => {
    const { server, store, site, ref, posts, save } = await setUp(kind);
    await save();
    server.set(10, [FIRST, SECOND]);
    server.set(thread[0].no, thread);
    const other = { ...ref, thread: String(thread[0].no) };
    for (const target of [other, ref]) await site.refresh(target);
    expect(texts(posts())).toEqual(['First', 'Second', '(Third)']);
    expect(texts(store.threads.view(other).posts)).toEqual(thread.map(({ com }) => com));
    const [{ post }] = await site.verifier.posts(ref, [store.threads.proof(ref, posts()[2].id)]);
    expect([post.id, post.text]).toEqual([posts()[2].id, 'Third']);
  });
});
