import { useEffect, useState } from 'react';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { call, onEvent, reportUnlessDisconnected } from '../connection/core';

/** The post as it is stored, following its changes: `undefined` while it is being read, `null` if there is none. */
export function useStoredPost({ site, board }: BoardRef, postId: string): Post | null | undefined {
  const [post, setPost] = useState<Post | null>();
  useEffect(() => {
    const read = (): void => void call('post.get', { site, board, postId }).then(setPost, reportUnlessDisconnected);
    read();
    return onEvent((event) => {
      if (event.type === 'thread' && (event.removed.includes(postId) || event.changed.some(({ id }) => id === postId)))
        read();
    });
  }, [site, board, postId]);
  return post;
}
