// The thread in which the decoder reads one picture with ImageMagick.
import { readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import { toProblem } from '#shared/model/errors';
import { readWithMagick, type MagickAnswer, type MagickJob } from './magick';

readWithMagick(readFileSync(new URL('magick.wasm', import.meta.url)), workerData as MagickJob).then(
  (picture) => parentPort?.postMessage({ picture } satisfies MagickAnswer, [picture.tiff.buffer]),
  (error: unknown) => parentPort?.postMessage({ problem: toProblem(error) } satisfies MagickAnswer, []),
);
