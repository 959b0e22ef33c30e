import { hostAndReader, inThread } from '../support/api';
import { expect, test } from '../support/stock-pkc';

const filler = (index: number, length: number) => `${index} `.padEnd(length, 'x');
const range = (length: number) => Array.from({ length }, (_, index) => index);

interface Listed {
  id: string;
  number: number;
  text: string;
}

test('a thread too big for one page is read whole and in order', { tag: '@long' }, async ({ newNode, stock }) => {
  test.slow();
  const { host, board, peer, reader } = await hostAndReader(newNode);
  await host.json('board', 'edit', board, '--disable', 'bump-limit');
  const op = await host.json('post', board, 'Opening post');
  const post = await stock.poster(peer, board);
  const sent = new Map<string, { text: string; parent: string }>();
  // Ten waves of forty. From the second on, one reply in four answers a reply of the wave before: ten levels deep.
  let previous: string[] = [];
  for (const wave of range(10)) {
    previous = await Promise.all(
      range(40).map(async (index) => {
        const reply = { text: filler(wave * 40 + index, 200), parent: (index % 4 === 0 && previous[index]) || op.id };
        const id = await post({ content: reply.text, parentCid: reply.parent, postCid: op.id });
        sent.set(id, reply);
        return id;
      }),
    );
  }

  for (const node of [host, reader]) {
    await expect
      .poll(async () => (await node.json('catalog', board)).threads[0].replyCount, { timeout: 90_000 })
      .toBe(400);
    const { state, posts } = await node.json('thread', op.thread);
    expect(state).toBe('live');
    expect(posts.map(({ number }: Listed) => number)).toEqual(range(401).map((index) => index + 1));
    const view = await (await node.api()).call('thread.get', inThread(board, op.id));
    const read = view.posts
      .slice(1)
      .map(({ id, text, repliesTo }) => [id, { text, parent: repliesTo[0] ?? op.id }] as const);
    expect(new Map(read)).toEqual(sent);
  }
});

test(
  'replies to a reply that outgrow a page neither stop the board nor go missing',
  { tag: '@long' },
  async ({ newNode, stock }) => {
    const { host, board, peer, reader } = await hostAndReader(newNode);
    await host.json('board', 'edit', board, '--disable', 'bump-limit');
    const op = await host.json('post', board, 'Opening post');
    const parent = await host.json('post', op.thread, 'Parent');
    const post = await stock.poster(peer, board);
    const ids = [op.id, parent.id];
    // Over a megabyte, so that the second flat page holds nothing but nested replies.
    for (const index of range(32))
      ids.push(await post({ content: filler(index, 38_000), parentCid: parent.id, postCid: op.id }));

    await expect
      .poll(async () => (await reader.json('thread', op.thread)).posts.map(({ id }: Listed) => id))
      .toEqual(ids);
  },
);

test(
  'a board too big for one page is listed whole, by its host and by a reader',
  { tag: '@long' },
  async ({ newNode }) => {
    const { host, board, reader } = await hostAndReader(newNode);
    const ids: string[] = [];
    for (const index of range(32)) ids.unshift((await host.json('post', board, filler(index, 38_000))).id);
    for (const node of [host, reader]) {
      expect((await node.json('catalog', board)).threads.map(({ id }: Listed) => id)).toEqual(ids);
    }
  },
);
