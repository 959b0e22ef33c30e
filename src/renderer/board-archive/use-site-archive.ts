import { useEffect, useState } from 'react';
import type { Board } from '#shared/model/board';
import { messageOf } from '#shared/model/errors';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { keepReading } from '../connection/keep-reading';

interface SiteArchive {
  /** Absent until the site has answered. */
  ids?: string[];
  error?: string;
}

/** The ids that a web site lists in a board's archive. Any other board has none. */
export function useSiteArchive({ site, board, source }: Board): SiteArchive {
  const isListed = source?.added === true;
  const [archive, setArchive] = useState<SiteArchive>({});
  useEffect(() => {
    if (!isListed) return undefined;
    return keepReading({
      read: () => call('board.archive', { site, board }),
      isStale: () => false,
      show: (ids) => setArchive({ ids }),
      fail: (error) => setArchive({ ids: [], error }),
    });
  }, [site, board, isListed]);
  return isListed ? archive : { ids: [] };
}

/** Reads these threads one after another, so that leaving the page ends it. Gives why each that failed did. */
export function useReadInTurn({ site, board }: BoardRef, unread: readonly string[]): ReadonlyMap<string, string> {
  const [tried, setTried] = useState<ReadonlyMap<string, string>>(new Map());
  const thread = unread.find((id) => !tried.has(id));
  useEffect(() => {
    if (thread === undefined) return;
    void call('thread.refresh', { site, board, thread })
      .then(() => '', messageOf)
      .then((failure) => setTried((before) => new Map(before).set(thread, failure)));
  }, [site, board, thread]);
  return tried;
}
