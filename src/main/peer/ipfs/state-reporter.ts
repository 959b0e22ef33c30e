import { isDeepStrictEqual } from 'node:util';
import type { EngineOptions, NetworkState } from './engine';

/** Returns the function to call when the network state may have changed. Real changes are reported a tick later. */
export function stateReporter(state: () => NetworkState, options: EngineOptions, stopped: AbortSignal): () => void {
  let reported: NetworkState | undefined;
  return () =>
    void setImmediate(() => {
      if (stopped.aborted || isDeepStrictEqual(state(), reported)) return;
      reported = state();
      options.onNetworkChange(state());
    });
}
