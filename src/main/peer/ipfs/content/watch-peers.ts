import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { Progress } from '#shared/model/progress';
import { describeStall, withHeadway, type Stall } from '#common/async/headway';
import type { TransferOptions } from '../engine';

/**
 * Runs one file's transfer from peers for as long as it makes headway. After a stall it starts again from the blocks
 * that it has, if it had got further: Kubo gives up a block that is slow to send, and sends it again only if asked.
 */
export async function whilePeersSend<T>(
  { maxBytes, signal, onProgress }: Omit<TransferOptions, 'signal' | 'moved'> & { signal?: AbortSignal },
  transfer: (options: TransferOptions) => Promise<T>,
): Promise<T> {
  let arrived: Progress | undefined;
  const note = (progress: Progress): void => {
    arrived = progress;
    onProgress?.(progress);
  };
  for (let furthest = 0; ;) {
    let stall: Stall | undefined;
    const began = performance.now();
    try {
      return await withHeadway({ signal, stalled: (cause) => explain((stall = cause), arrived) }, (headway) =>
        transfer({ ...headway, maxBytes, onProgress: note }),
      );
    } catch (error) {
      const bytes = arrived?.bytes ?? 0;
      const needed = (LIMITS.lowestBytesPerSecond * (performance.now() - began)) / 1000;
      if (!stall || bytes - furthest < needed) throw error;
      furthest = bytes;
    }
  }
}

function explain(stall: Stall, arrived: Progress | undefined): Error {
  return new FiveleafError(
    'unreachable',
    arrived
      ? `The download from peers ${describeStall(stall, arrived)}.`
      : `No peer sent this file within ${stall.seconds} seconds. Whoever has it may be offline.`,
  );
}
