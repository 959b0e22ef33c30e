import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { paintAfterScript } from './scripts/build/paint-after-script.ts';
import { woff2Only } from './scripts/build/woff2-only.ts';
import { alias, bundlingAlias, fromRoot, license } from './scripts/project.ts';

// The targets are those of Electron 25, the oldest that the desktop test runs in.
export default defineConfig({
  main: {
    resolve: { alias: bundlingAlias },
    // Without these, `ws` would take the bundler's empty stand-ins for its optional native helpers.
    define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
    build: {
      target: 'node18',
      outDir: fromRoot('out/desktop'),
      license,
      rolldownOptions: {
        input: fromRoot('src/main/desktop/index.ts'),
        output: { format: 'cjs', entryFileNames: 'index.cjs' },
      },
    },
  },
  preload: {
    resolve: { alias },
    build: {
      target: 'node18',
      outDir: fromRoot('out/preload'),
      // A sandboxed preload is one CommonJS file.
      rolldownOptions: {
        input: fromRoot('src/preload/index.ts'),
        output: { format: 'cjs', entryFileNames: 'index.cjs' },
      },
    },
  },
  renderer: {
    root: fromRoot('src/renderer'),
    resolve: { alias },
    plugins: [react(), paintAfterScript(), woff2Only()],
    // As an ES module, the worker can load each of its libraries separately.
    worker: { format: 'es' },
    build: {
      target: 'chrome114',
      outDir: fromRoot('out/renderer'),
      license,
      minify: true,
      // Large chunks do no harm, since the page is loaded over loopback.
      chunkSizeWarningLimit: 1_000,
      // The page's content security policy allows only files from its own origin.
      assetsInlineLimit: 0,
      rolldownOptions: { input: fromRoot('src/renderer/index.html') },
    },
  },
});
