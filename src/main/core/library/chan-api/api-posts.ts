import { excerpt, spellCovers } from '#shared/markup/excerpt';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import type { Attachment, Post } from '#shared/model/post';
import { chanPost, dateOf, threadFields, type ChanFields, type StoredFields } from '../export/chan-json';
import type { ReplyCounts } from '../../store/numbered-threads';
import { plainWords } from './board-names';
import { base32 } from './file-digests';
import type { ServedBoard, ServedThread } from './served-board';
import { isMissing, servedFile, timOf } from './served-files';

/** Which hashes are computed by reading files: all, the MD5 alone, or none. */
export type HashDetail = 'full' | 'md5' | 'none';

const SLUG_CHARACTERS = 50;

async function describeFile(
  board: ServedBoard,
  post: Post,
  attachment: Attachment,
  detail: HashDetail,
): Promise<StoredFields> {
  const stored = servedFile(board, post, attachment);
  const { file, original, thumbnail } = stored ?? {};
  const { digests } = board.parts;
  const computed = original && detail !== 'none' ? await digests.md5(original.source) : undefined;
  const stated = original && file?.differs ? undefined : attachment.md5;
  const fields = {
    tim: timOf(board, post, attachment),
    // Clients expect an `md5` on every file, so an unknown one is empty.
    md5: computed ?? stated ?? '',
    file_sha256: original && file && base32(file.hash),
    thumbnail_sha256: thumbnail && detail === 'full' ? await digests.thumbnailSha256(thumbnail.source) : undefined,
  };
  return { stored, fields, isMissing: !original && isMissing(board, attachment) };
}

/** Most clients read only a post's first file, so files that are gone come last. */
function withGoneFilesLast(board: ServedBoard, post: Post): Post {
  if (post.files.length < 2) return post;
  const isGone = (file: Attachment): number =>
    Number(file.deleted ?? file.blocked ?? (!servedFile(board, post, file)?.original && isMissing(board, file)));
  return { ...post, files: post.files.toSorted((a, b) => isGone(a) - isGone(b)) };
}

function slugOf(op: Post): string {
  const words = plainWords(op.subject || spellCovers(excerpt(tokensWithCrossposts(op), SLUG_CHARACTERS)));
  return words.join('-').slice(0, SLUG_CHARACTERS).replace(/-$/, '');
}

/** Posts as 4chan has them, with Mitsuba's additions. `counts` go on the opening post. */
export async function apiPosts(
  board: ServedBoard,
  thread: ServedThread,
  posts: readonly Post[],
  counts: ReplyCounts,
  detail: HashDetail,
): Promise<ChanFields[]> {
  // A thread that is gone gets no more replies, which clients know as archived.
  const state = { pinned: thread.pinned === 1, locked: thread.locked === 1, archived: thread.ended === 1 };
  const written: ChanFields[] = [];
  for (const post of posts) {
    const fields = await chanPost(withGoneFilesLast(board, post), thread.op, (attachment) =>
      describeFile(board, post, attachment, detail),
    );
    written.push({
      ...fields,
      // A time that no calendar has stops BASC-py4chan, and a post with no `com` stops gallery-dl.
      time: dateOf(post).getTime() / 1000,
      com: fields.com ?? '',
      ...(post.id === thread.key && { ...threadFields(state, counts), semantic_url: slugOf(post) }),
      board: board.name,
    });
  }
  return written;
}
