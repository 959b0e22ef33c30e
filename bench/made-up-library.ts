import { FIVECHAN, type ThreadRef } from '#shared/model/refs';
import { madeUpPost, threadOf } from '../e2e/support/unit/library';
import type { Store } from '../src/main/core/store/store';

const POSTS_PER_THREAD = 100;
const VOCABULARY = 50_000;
const BASE58 = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz';
/** Search words: `common` is in nearly every post, and `rare` in three. */
export const WORDS = { common: 'w1', rare: 'zyzzyva' };

/** Fills a store with saved threads that their board has purged. Returns a thread of 300 replies from the middle. */
export function fillLibrary(store: Store, posts: number): ThreadRef {
  let seed = 1;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const idOf = (length: number): string => Array.from({ length }, () => BASE58[Math.floor(random() * 58)]).join('');
  // As in real text, a word's share falls with its rank.
  const word = (): string => `w${Math.floor(VOCABULARY ** random()).toString(36)}`;
  const board = { site: FIVECHAN, board: `12D3KooW${idOf(44)}` };
  const boardId = store.boards.ensure(board);
  const rareEvery = Math.floor(posts / 3);
  let number = 0;

  function addThread(length: number): ThreadRef {
    const [op, ...replies] = Array.from({ length }, () => {
      const text = Array.from({ length: 30 }, word).join(' ') + (++number % rareEvery === 0 ? ` ${WORDS.rare}` : '');
      return { ...madeUpPost(number, text), id: `Qm${idOf(44)}`, proof: undefined };
    });
    if (!op) throw new Error('A thread has a post.');
    const ref = { ...board, thread: op.id };
    store.db.transaction(() => {
      store.threadWriter.imported(boardId, { ...threadOf(op), replyCount: replies.length }, replies);
      store.saved.add(store.saved.idOf(ref) ?? NaN, 'none');
      store.threadWriter.gone(boardId, op.id);
    });
    return ref;
  }

  const fillTo = (count: number): void => {
    for (let left = count - number; left > 0; left -= POSTS_PER_THREAD) addThread(Math.min(left, POSTS_PER_THREAD));
  };
  fillTo(posts / 2);
  const ref = addThread(301);
  fillTo(posts);
  return ref;
}
