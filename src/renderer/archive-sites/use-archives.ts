import { useEffect, useState } from 'react';
import type { BoardRef } from '#shared/model/refs';
import { call, reportUnlessDisconnected } from '../connection/core';
import { useNode } from '../node/node-state';

/** The added archives that keep a board. */
export function useArchives({ site, board }: BoardRef): string[] {
  const [archives, setArchives] = useState<string[]>([]);
  const added = useNode(({ sites = [] }) => JSON.stringify(sites));
  useEffect(() => {
    let isCurrent = true;
    call('archiveSites.list', { site, board }).then((ids) => isCurrent && setArchives(ids), reportUnlessDisconnected);
    return () => {
      isCurrent = false;
    };
  }, [site, board, added]);
  return archives;
}
