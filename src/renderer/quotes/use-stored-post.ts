import { useEffect, useState } from 'react';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { call, reportUnlessDisconnected } from '../connection/core';
import { keepReading } from '../connection/keep-reading';

/** The post as it is stored, following its changes: `undefined` while it is being read, `null` if there is none. */
export function useStoredPost({ site, board }: BoardRef, postId: string): Post | null | undefined {
  const [post, setPost] = useState<Post | null>();
  useEffect(
    () =>
      keepReading({
        read: () => call('post.get', { site, board, postId }),
        isStale: (event) =>
          event.type === 'thread' && (event.removed.includes(postId) || event.changed.some(({ id }) => id === postId)),
        show: setPost,
        fail: reportUnlessDisconnected,
      }),
    [site, board, postId],
  );
  return post;
}
