import { FIVECHAN } from '#shared/model/refs';
import { timed } from './measure';
import type { ServedNode } from './served-node';
import { startPoster } from './stock/poster';
import { typicalPosts } from './typical-posts';

/** How many requests are prepared ahead: few enough to send them all before they expire, after five minutes. */
const BATCH = 300;

export interface GeneratedBoard {
  board: string;
  /** The first thread, which gets the replies. */
  thread: string;
  posts: number;
}

export async function addressOf({ api }: ServedNode): Promise<string> {
  return (await api.call('node.start', {})).addresses[0] ?? '';
}

/** Posts from another node. Gives the milliseconds from the first request until all of them are published. */
async function fill(peer: string, board: string, posts: object[], had: number): Promise<[number, string[]]> {
  const poster = await startPoster(peer, board);
  let [ms, threads] = [0, [] as string[]];
  for (let start = 0; start < posts.length; start += BATCH) {
    const requests = await poster.prepare(posts.slice(start, start + BATCH));
    ms += await timed(() => poster.send(requests));
  }
  ms += await timed(async () => (threads = await poster.whenPublished(had + posts.length)));
  await poster.stop();
  return [ms, threads];
}

/** A board as 5chan's are set up, with this many threads and no rule that would archive any. */
export async function generateBoard(host: ServedNode, threads: number): Promise<GeneratedBoard> {
  const { board } = await host.api.call('board.create', { title: 'Generated', challenge: 'none' });
  await host.api.call('manager.save', { board, settings: { perPage: threads, pages: 1, bumpLimit: 1_000_000 } });
  const posts = (await typicalPosts(threads)).map((text, index) => ({ title: `Thread ${index}`, content: `${text}.` }));
  const [, [thread = '']] = await fill(await addressOf(host), board, posts, 0);
  return { board, thread, posts: threads };
}

/** Gives the milliseconds that the host took for each reply, publishing included. */
export async function addReplies(
  peer: string,
  { board, thread, posts }: GeneratedBoard,
  count: number,
): Promise<number> {
  const replies = (await typicalPosts(count)).map((text) => ({
    parentCid: thread,
    postCid: thread,
    content: `${text}.`,
  }));
  return (await fill(peer, board, replies, posts))[0] / count;
}

/** Reads the catalog and the whole thread as the page does, from the network first if `fresh`. */
export async function readBoard(
  { api }: ServedNode,
  { board, thread }: GeneratedBoard,
  replies: number,
  fresh: boolean,
): Promise<void> {
  const ref = { site: FIVECHAN, board };
  if (fresh) await api.call('thread.refresh', { ...ref, thread });
  const [{ posts }] = await Promise.all([api.call('thread.get', { ...ref, thread }), api.call('board.get', ref)]);
  if (posts.length !== replies + 1) throw new Error(`The thread has ${posts.length} posts.`);
}
