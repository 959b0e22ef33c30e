import { useEffect, useState } from 'react';
import { messageOf } from '#shared/model/errors';
import type { NodeStatus } from '#shared/model/node';
import { call, onEachConnection } from '../connection/core';
import { useNode } from './node-state';

/** Starts the peer, without which this node has no addresses. */
export function useStartedNode(): { status?: NodeStatus; error?: string } {
  const status = useNode((state) => state.status);
  const [error, setError] = useState<string>();
  useEffect(
    () =>
      onEachConnection(() => {
        setError(undefined);
        call('node.start', {}).catch((cause: unknown) => setError(messageOf(cause)));
      }),
    [],
  );
  return { status, error: status?.peer === 'running' ? undefined : error };
}
