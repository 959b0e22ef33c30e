import { useEffect, useState } from 'react';
import type { Result } from '#shared/api/methods';
import type { BoardRef } from '#shared/model/refs';
import { call, reportUnlessDisconnected } from '../connection/core';

type FoundPosts = ReadonlyMap<number, Result<'post.find'>>;

const NONE: FoundPosts = new Map();

/** Looks up quoted posts that are not on the page, so that links to them can say (You) and (OP) too. */
export function useFoundPosts({ site, board }: BoardRef, numbers: readonly number[]): FoundPosts {
  const [found, setFound] = useState(NONE);
  const wanted = numbers.join();
  useEffect(() => {
    if (!wanted) return;
    const lookups = wanted
      .split(',')
      .map(Number)
      .map(async (number) => [number, await call('post.find', { site, board, number })] as const);
    Promise.all(lookups).then((entries) => setFound(new Map(entries)), reportUnlessDisconnected);
  }, [site, board, wanted]);
  return found;
}
