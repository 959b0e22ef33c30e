import type { Post } from '#shared/model/post';
import { countReplies } from '../export/chan-json';
import { writePage } from '../export/page';
import type { ExportedFile } from '../export/snapshot';
import { apiPosts } from './api-posts';
import { found, json, type Resource } from './resource';
import type { ServedBoard } from './served-board';
import { servedAttachments, servedFile } from './served-files';

export function threadJson(board: ServedBoard, number: number): Resource {
  const thread = found(board.thread(number), 'thread');
  return json(board.threadModified(thread), async () => {
    const posts = board.posts(thread);
    return { posts: await apiPosts(board, thread, posts, countReplies(posts.slice(1)), 'full') };
  });
}

export function postJson(board: ServedBoard, number: number): Resource {
  const thread = found(board.thread(board.numbered.holdingNumber(number)), 'post');
  const posts = board.posts(thread);
  const post = found(
    posts.find((each) => each.number === number),
    'post',
  );
  return json(board.threadModified(thread), async () => {
    const [written] = await apiPosts(board, thread, [post], countReplies(posts.slice(1)), 'full');
    return written;
  });
}

function filesOf(board: ServedBoard, posts: readonly Post[]): Map<string, ExportedFile> {
  const files = new Map<string, ExportedFile>();
  for (const post of posts) {
    for (const attachment of servedAttachments(post)) {
      const stored = servedFile(board, post, attachment);
      if (stored) files.set(attachment.id, stored);
    }
  }
  return files;
}

/** A thread as the same HTML page that an export has, but with its files linked as `servedFile` names them. */
export function threadPage(board: ServedBoard, number: number): Resource {
  const thread = found(board.thread(number), 'thread');
  const body = (): Promise<string> => {
    const posts = board.posts(thread);
    return writePage({
      ref: board.ref,
      boardTitle: board.parts.store.boards.get(board.ref)?.details?.title,
      thread: { op: found(posts[0], 'thread') },
      posts,
      files: filesOf(board, posts),
    });
  };
  return { type: 'text/html; charset=utf-8', modified: board.threadModified(thread), body };
}
