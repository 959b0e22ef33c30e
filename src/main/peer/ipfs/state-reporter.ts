import { isDeepStrictEqual } from 'node:util';
import type { EngineOptions, NetworkState } from './engine';

/** Returns the function to call when the state may have changed. It looks a moment later, once that change is whole. */
export function reporterOf(state: () => NetworkState, options: EngineOptions, stopped: AbortSignal): () => void {
  let reported: NetworkState | undefined;
  return () =>
    void setImmediate(() => {
      if (stopped.aborted || isDeepStrictEqual(state(), reported)) return;
      reported = state();
      options.onNetworkChange(state());
    });
}
