import type { Post } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Thread } from '#shared/model/thread';
import type { PostLinks } from '#shared/markup/post-links';

export interface PostProps {
  post: Post;
  links: PostLinks;
  threadRef: ThreadRef;
  /** The thread, if this is its opening post. */
  opens?: Thread;
  /** Shown in the index, among only some of its thread's posts. */
  abridged: boolean;
  /** Why the post is hidden, if it is shown as a stub. */
  hiddenBy?: string;
  /** This is a copy of the post, shown where it is quoted. */
  quoted?: boolean;
}
