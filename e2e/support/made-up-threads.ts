import { hash } from 'node:crypto';
import path from 'node:path';
import sharp from 'sharp';
import { FIVECHAN, type ThreadRef } from '#shared/model/refs';
import { threadOf } from './unit/library';
import { inProcessDecoder } from './media/decoder';
import { identifyMedia } from '../../src/main/core/media/formats/identify';
import { MediaFiles } from '../../src/main/core/media/media-files';
import type { PostRecord } from '../../src/main/common/records';
import { mediaIdOf } from '../../src/main/core/store/media-index';
import { openStore, type Store } from '../../src/main/core/store/store';

// Threads written straight into the store, because the page's tests and benchmarks need threads that would take too
// long to post to a real board.

const BOARD = { site: FIVECHAN, board: '12D3KooWDpJ7As7BWAwRMfu1VU2WCqNjvq387JEYKDBj4kx6nXTN' };
const SENTENCE = 'Tried it again this morning with colder water, and the second steeping came out far better. ';

/** A made-up post id in the form of a cid. */
export function idOfPost(number: number): string {
  return `Qm${hash('sha256', String(number)).replaceAll('0', 'z').slice(0, 44)}`;
}

/** Posts of many lengths, of which some quote earlier ones and some have code. */
export function ordinaryPost(number: number, first: number): PostRecord {
  const quote = number % 3 === 0 && number - 2 >= first ? `>>${number - 2}\n` : '';
  const code = number % 40 === 0 ? '\n[code]for (const cup of cups) pour(cup);[/code]' : '';
  const text = `${quote}Entry ${number}. ${SENTENCE.repeat(number % 5)}${number % 7 === 0 ? '\n>not preheating the pot' : ''}${code}`;
  return { id: idOfPost(number), number, timestamp: 1_790_000_000 + number * 60, text, files: [], repliesTo: [] };
}

/** Fills the data folder of a node that is not running. */
export class MadeUpFolder {
  readonly store: Store;
  readonly #files: MediaFiles;

  constructor(home: string) {
    this.store = openStore(path.join(home, 'fiveleaf.sqlite'));
    this.#files = new MediaFiles(path.join(home, 'media'), this.store.media, inProcessDecoder);
    this.store.boards.setDetails(BOARD, { title: 'Tea', rules: [] });
    this.store.boards.noteRead(BOARD, undefined);
  }

  /** Stores a thread, opening post first. Unless it is `listed` it is saved and gone, and so opens with no network. */
  addThread([op, ...replies]: PostRecord[], listed = false): ThreadRef {
    if (!op) throw new Error('A thread has a post.');
    const { boards, threadWriter, saved } = this.store;
    const [ref, boardId] = [{ ...BOARD, thread: op.id }, boards.ensure(BOARD)];
    threadWriter.imported(boardId, { ...threadOf(op), replyCount: replies.length }, replies);
    this.store.db.run('UPDATE threads SET gone = @gone WHERE key = @key', { gone: Number(!listed), key: op.id });
    if (!listed) saved.add(saved.idOf(ref) ?? NaN, 'none');
    return ref;
  }

  /** Gives the board a post form. Nobody hosts it, so no post arrives. */
  allowPosts(): void {
    const rules = { requiresLink: false, linkMustBeMedia: false, allowsSpoiler: true, refusedMedia: [] };
    this.store.boards.setDetails(BOARD, { title: 'Tea', rules: [], posting: { thread: rules, reply: rules } });
  }

  /** Gives the post a picture that is stored already. */
  async withPicture(post: PostRecord, width: number, height: number, spoiler = false): Promise<PostRecord> {
    const name = `cup-${post.number}.png`;
    const url = `https://pictures.test/${name}`;
    const background = `hsl(${width % 360},40%,50%)`;
    const bytes = await sharp({ create: { width, height, channels: 3, background } })
      .png()
      .toBuffer();
    await this.#files.add(mediaIdOf(url), bytes, await identifyMedia(bytes));
    return { ...post, files: [{ url, name, kind: 'image', spoiler }] };
  }

  close(): void {
    this.store.db.close();
  }
}
