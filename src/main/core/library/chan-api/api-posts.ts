import type { Attachment, Post } from '#shared/model/post';
import { chanPost, threadFields, type ChanFields, type StoredFields } from '../export/chan-json';
import type { ReplyCounts } from '../../store/numbered-threads';
import { base32 } from './file-digests';
import type { ServedBoard, ServedThread } from './served-board';
import { servedFile, timOf } from './served-files';

/** `brief` leaves out the hashes that can be computed only by reading a file. */
export type HashDetail = 'full' | 'brief';

async function describeFile(
  board: ServedBoard,
  post: Post,
  attachment: Attachment,
  detail: HashDetail,
): Promise<StoredFields> {
  const stored = servedFile(board, post, attachment);
  const { file, original, thumbnail } = stored ?? {};
  const digests = detail === 'full' ? board.parts.digests : undefined;
  const fields = {
    tim: timOf(board, post, attachment),
    md5: original && (await digests?.md5(original.source)),
    file_sha256: original && file && base32(file.hash),
    thumbnail_sha256: thumbnail && (await digests?.thumbnailSha256(thumbnail.source)),
  };
  return { stored, fields };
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
    written.push({
      ...(await chanPost(post, thread.op, (attachment) => describeFile(board, post, attachment, detail))),
      ...(post.id === thread.key && threadFields(state, counts)),
      board: board.name,
    });
  }
  return written;
}
