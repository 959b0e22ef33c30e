import { readFile } from 'node:fs/promises';
import { fromRoot } from '../../../scripts/project';
import { pictureHandlers } from '../../../src/main/decoder/handlers';

const WASM = fromRoot('node_modules/@imagemagick/magick-wasm/dist/x86/magick.wasm');

/** The decoder's own code in the test's process, for tests that need no build. */
export const inProcessDecoder = pictureHandlers(async (job) => {
  const { readWithMagick } = await import('../../../src/main/decoder/magick');
  return readWithMagick(await readFile(WASM), job);
});
