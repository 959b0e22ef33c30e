import { defineConfig } from 'vite';
import { httpWithoutUndici } from './scripts/build/http-without-undici.ts';
import { keepOut } from './scripts/build/keep-out.ts';
import { magickFiles } from './scripts/build/magick-files.ts';
import { pkcPatches } from './scripts/build/pkc/patches.ts';
import { pkcReplacements } from './scripts/build/pkc/replacements.ts';
import { ssdpWithoutManifest } from './scripts/build/ssdp-without-manifest.ts';
import { bundlingAlias, fromRoot, license } from './scripts/project.ts';

/** The programs that run in Node. They find each other, and `../renderer`, from `import.meta.url`. */
export default defineConfig({
  resolve: { alias: bundlingAlias },
  publicDir: false,
  plugins: [
    httpWithoutUndici(),
    magickFiles(),
    pkcReplacements(),
    pkcPatches(),
    ssdpWithoutManifest(),
    keepOut(['cli', 'core', 'decoder'], ['@pkcprotocol/pkc-js', 'libp2p']),
  ],
  // Without these, `ws` would take the bundler's empty stand-ins for its optional native helpers.
  define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
  // Only native modules stay outside: our overrides of pkc-js's dependencies would not reach an installed package.
  ssr: { noExternal: true, external: ['better-sqlite3', 'sharp'] },
  build: {
    ssr: true,
    target: 'node22',
    outDir: fromRoot('out/node'),
    license,
    rolldownOptions: {
      input: {
        cli: fromRoot('src/main/cli/index.ts'),
        core: fromRoot('src/main/core/index.ts'),
        peer: fromRoot('src/main/peer/index.ts'),
        decoder: fromRoot('src/main/decoder/index.ts'),
        'magick-thread': fromRoot('src/main/decoder/magick-thread.ts'),
      },
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      // pkc-js's own sum challenge evaluates the sum that it has just made up.
      checks: { eval: false },
      // Otherwise a lazy chunk may import from its entry, which never finishes loading while it awaits that chunk.
      experimental: { chunkOptimization: false },
    },
  },
});
