import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { fromRoot } from '../project.ts';

const FILES = { 'magick.wasm': 'dist/x86/magick.wasm', 'MAGICK-NOTICE.txt': 'NOTICE' };

/** Puts ImageMagick's WebAssembly beside the decoder, with the licences of the libraries compiled into it. */
export function magickFiles(): Plugin {
  return {
    name: 'magick-files',
    generateBundle() {
      for (const [fileName, source] of Object.entries(FILES)) {
        const file = fromRoot(`node_modules/@imagemagick/magick-wasm/${source}`);
        this.emitFile({ type: 'asset', fileName, source: readFileSync(file) });
      }
    },
  };
}
