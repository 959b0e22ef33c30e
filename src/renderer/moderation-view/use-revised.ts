import { useEffect, useEffectEvent, useRef } from 'react';
import { coalesce } from '../connection/coalesce';
import { reportUnlessDisconnected } from '../connection/core';

/** Runs `work` now and after each change of `revision`, but never twice at once. */
export function useRevised(revision: string, work: () => Promise<void>): void {
  const latest = useEffectEvent(work);
  const trigger = useRef<() => void>(undefined);
  useEffect(() => {
    let isWanted = true;
    trigger.current = coalesce(async () => (isWanted ? latest() : undefined), reportUnlessDisconnected);
    return () => {
      isWanted = false;
    };
  }, []);
  useEffect(() => trigger.current?.(), [revision]);
}
