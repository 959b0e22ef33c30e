import { RICH_LIMITS, TOO_SLOW, type RichResult, type RichToken } from '#shared/markup/rich/jobs';
import type { WorkerMessage } from './worker';

export interface WorkerResult {
  result: RichResult;
  milliseconds: number;
  /** Whether the result may be cached. A timeout, or a worker that failed to load, might not happen again. */
  lasting: boolean;
}

export const NOT_LOADED: RichResult = { problem: 'Part of Fiveleaf could not be loaded. Open the page again.' };

let worker: Worker | undefined;

/** One token at a time. A worker that overruns is ended, and the next token gets a new one. */
export function runInWorker(token: RichToken): Promise<WorkerResult> {
  const current = (worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }));
  return new Promise((resolve) => {
    let beganAt: number | undefined;
    let timer: number | undefined;

    function finish(result: RichResult, lasting: boolean): void {
      clearTimeout(timer);
      current.onmessage = current.onerror = null;
      if (!lasting) {
        current.terminate();
        worker = undefined;
      }
      resolve({ result, lasting, milliseconds: beganAt === undefined ? 0 : performance.now() - beganAt });
    }

    current.onerror = () => finish(NOT_LOADED, false);
    current.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
      if (data === 'not-loaded') return finish(NOT_LOADED, false);
      if (data !== 'began') return finish(data, true);
      beganAt = performance.now();
      timer = setTimeout(() => finish(TOO_SLOW, false), RICH_LIMITS.milliseconds);
    };
    current.postMessage(token);
  });
}
