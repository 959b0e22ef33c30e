import { z } from 'zod';
import { isSiteBoard } from '#shared/links/site-address';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { SiteKindName } from '#shared/model/site';
import { decodeText } from '#common/disk/decode-text';
import { parseThreadJson, type RawPost, type RawThread } from '../../../sites/web/answers';
import { FORMAT } from '../../manifest';
import { quotedBoard } from './quoted-board';

/** A thread as a JSON file of 4chan's or vichan's has it. */
export interface FoundThread extends RawThread {
  kind: SiteKindName;
  /** The board that the posts name, in Mitsuba's field or in a quote. */
  board?: string;
  /** How many of the replies are unreadable, repeated or of another thread. */
  unreadable: number;
  /** Whether the thread comes from an index page or a catalog, with at most its last replies. */
  isPreview: boolean;
}

const fields = z.record(z.string(), z.unknown());
const list = z.array(z.unknown());
const threadSchema = z.object({ posts: list });
const pageSchema = z.object({ threads: list.default([]) });

const unusable = (cause: string): FiveleafError => new FiveleafError('unsupported', cause);

function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes).trim();
  if (text === '') throw unusable('It is empty.');
  if (text.startsWith('<')) throw unusable('It is a web page, perhaps an error page, and not a thread’s JSON.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const place = /line \d+ column \d+/.exec(messageOf(error))?.[0];
    throw unusable(
      /^[[{]/.test(text)
        ? `It is not valid JSON${place ? ` at ${place}` : ''}. It may have been cut short or edited.`
        : 'It is neither JSON nor a zip.',
    );
  }
}

/** Converts a post's time to seconds, if a script wrote it in milliseconds. */
function inSeconds<Post extends RawPost>(post: Post): Post {
  return post.time < 1e11 ? post : { ...post, time: Math.floor(post.time / 1000) };
}

function toFound(posts: unknown[], isListed: boolean): FoundThread {
  const first = fields.safeParse(posts[0]).data ?? {};
  let thread: RawThread;
  try {
    thread = parseThreadJson({ posts });
  } catch (error) {
    if (error instanceof FiveleafError && error.code === 'too-large') throw error;
    throw unusable('It does not start with an opening post that has a number and a time.');
  }
  const isVichan =
    !('now' in first) &&
    (typeof first.tim === 'string' || ['locked', 'cyclical', 'extra_files'].some((key) => key in first));
  return {
    ...thread,
    op: inSeconds(thread.op),
    replies: thread.replies.map(inSeconds),
    kind: isVichan ? 'vichan' : '4chan',
    board: typeof first.board === 'string' && isSiteBoard(first.board) ? first.board : quotedBoard(thread),
    unreadable: posts.length - 1 - thread.replies.length,
    isPreview: !thread.isWhole && (isListed || Boolean(thread.op.omitted_posts)),
  };
}

function listedPosts(listed: unknown): unknown[] {
  return (
    threadSchema.safeParse(listed).data?.posts ?? [
      listed,
      ...(list.safeParse(fields.safeParse(listed).data?.last_replies).data ?? []),
    ]
  );
}

/** Parses a thread, an index page or a catalog. An unreadable thread gives its error, and so fails alone. */
export function parseDocument(bytes: Uint8Array): (FoundThread | FiveleafError)[] {
  const json = parseJson(bytes);
  const posts = threadSchema.safeParse(json).data?.posts;
  if (posts) return [toFound(posts, false)];
  const top = fields.safeParse(json).data ?? {};
  if (top.format === FORMAT) throw unusable('It is the manifest of an export. Give the whole folder or zip.');
  if (Array.isArray(top.boards))
    throw unusable('It is a list of boards (boards.json), which holds no posts. Give a thread’s JSON.');
  const listed = (list.safeParse(json).data ?? [json]).flatMap(
    (page) => pageSchema.safeParse(page).data?.threads ?? [],
  );
  if (listed.length === 0) throw unusable('It is JSON, but holds no thread in the shape of 4chan’s or vichan’s.');
  const threads = listed.map(listedPosts);
  if (threads.every(([op]) => fields.safeParse(op).data?.time === undefined))
    throw unusable('It is a list of thread numbers (threads.json), which holds no posts. Give a thread’s JSON.');
  const found = threads.map((each) => {
    try {
      return toFound(each, true);
    } catch (error) {
      if (error instanceof FiveleafError) return error;
      throw error;
    }
  });
  // A page is of one board, so the board that one thread names holds for all.
  const read = found.filter((each): each is FoundThread => !(each instanceof FiveleafError));
  const board = read.find((thread) => thread.board)?.board;
  for (const thread of read) thread.board ??= board;
  return found;
}
