import { LRUCache } from 'lru-cache';
import { useEffect, useState } from 'react';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { call, reportUnlessDisconnected } from '../connection/core';
import { keepReading } from '../connection/keep-reading';

/** Lets an expanded quote have its full height at once when it is drawn again, so that the page does not shift. */
const lastRead = new LRUCache<string, Post>({ max: 200 });

/** The post as it is stored, following its changes: `undefined` while it is being read, `null` if there is none. */
export function useStoredPost({ site, board }: BoardRef, postId: string): Post | null | undefined {
  const key = `${site} ${board} ${postId}`;
  const [post, setPost] = useState<Post | null | undefined>(() => lastRead.get(key));
  useEffect(
    () =>
      keepReading({
        read: () => call('post.get', { site, board, postId }),
        isStale: (event) =>
          event.type === 'thread' && (event.removed.includes(postId) || event.changed.some(({ id }) => id === postId)),
        show: (read) => {
          lastRead.set(key, read ?? undefined);
          setPost(read);
        },
        fail: reportUnlessDisconnected,
      }),
    [site, board, postId, key],
  );
  return post;
}
