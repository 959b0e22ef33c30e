// The decoder process. The core starts it with an empty environment, and it stops when its channel to the core closes.
import { Worker } from 'node:worker_threads';
import sharp from 'sharp';
import { FiveleafError } from '#shared/model/errors';
import { answerCalls, sendToCore } from '#common/answer-calls';
import type { DecoderCalls, DecoderEvent } from '#common/decoder-protocol';
import { describeForLog } from '#common/disk/log';
import { pictureHandlers } from './handlers';
import type { MagickAnswer, MagickJob, MagickPicture } from './magick';

const MEMORY_CHECK_MS = 10;
const LOADERS = ['Jpeg', 'Png', 'Nsgif', 'Webp', 'Heif', 'Tiff'];

// sharp picks its loader from the content. Block all others, above all the one for SVG.
sharp.block({ operation: ['VipsForeignLoad'] });
sharp.unblock({ operation: LOADERS.map((name) => `VipsForeignLoad${name}Buffer`) });
// A picture is rarely scaled twice, so sharp's cache would only hold memory.
sharp.cache(false);

/** WebAssembly blocks its thread and never gives memory back, so each picture gets a thread of its own. */
function readInThread(job: MagickJob): Promise<MagickPicture> {
  return new Promise((resolve, reject) => {
    const thread = new Worker(new URL('magick-thread.js', import.meta.url), { workerData: job });
    thread.once('error', reject).once('message', (answer: MagickAnswer) => {
      void thread.terminate().then(() => {
        if ('picture' in answer) resolve(answer.picture);
        else reject(new FiveleafError(answer.problem.code, answer.problem.message));
      });
    });
  });
}

let memoryBytes = Infinity;

function checkMemory(): void {
  if (process.memoryUsage.rss() <= memoryBytes) return;
  sendToCore<DecoderEvent>({ event: 'out-of-memory' });
  // `process.exit` would wait for the threads that are taking the memory.
  process.kill(process.pid, 'SIGKILL');
}

const handlers: DecoderCalls = {
  ...pictureHandlers(readInThread),
  async start(params) {
    memoryBytes = params.memoryBytes;
  },
};

answerCalls({
  async handle({ method, params }) {
    const watch = setInterval(checkMemory, MEMORY_CHECK_MS);
    const handler = handlers[method as keyof DecoderCalls] as (params: unknown) => Promise<unknown>;
    return handler(params).finally(() => clearInterval(watch));
  },
  // The decoder has nothing to save, and a stuck decoding must not keep it alive.
  stop: async () => process.kill(process.pid, 'SIGKILL'),
  describe: describeForLog,
});
