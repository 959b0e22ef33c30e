import { useEffect, useState } from 'react';
import type { Result } from '#shared/api/methods';
import type { TokenOf } from '#shared/model/tokens';
import type { BoardRef } from '#shared/model/refs';
import { call, reportUnlessDisconnected } from '../connection/core';

/** A post can quote thousands of numbers, so only this many are looked up in advance, and the rest on a click. */
const MOST_LOOKUPS = 20;

type Quote = TokenOf<'quote'>;
type Found = Result<'post.find'>;

/** Looks up, among the stored posts, quoted ones that are not on the page. Returns what it has found for a quote. */
export function useFoundPosts(
  { site, board: here }: BoardRef,
  quotes: readonly Quote[],
): (quote: Quote) => Found | undefined {
  const [found, setFound] = useState<ReadonlyMap<string, Found>>();
  const keyOf = ({ board = here, number }: Quote): string => `${board}/${number}`;
  const wanted = [...new Set(quotes.map(keyOf))].slice(0, MOST_LOOKUPS).join();

  useEffect(() => {
    if (!wanted) return undefined;
    let isCurrent = true;
    const lookups = wanted.split(',').map(async (key) => {
      const [board = '', number] = key.split('/');
      return [key, await call('post.find', { site, board, number: Number(number) })] as const;
    });
    Promise.all(lookups).then((entries) => isCurrent && setFound(new Map(entries)), reportUnlessDisconnected);
    return () => {
      isCurrent = false;
    };
  }, [site, wanted]);

  return (quote) => found?.get(keyOf(quote));
}
