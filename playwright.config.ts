import { defineConfig } from '@playwright/test';
import { findChromium, OFFLINE_SWITCHES } from './scripts/find-chromium.ts';
import { isInTestNamespace } from './scripts/test-namespace.ts';

process.env.FIVELEAF_NETWORK = 'local';

export default defineConfig({
  testMatch: '**/*.spec.ts',
  // More than there are cores, since many tests spend their time waiting for a limit to run out.
  workers: 5,
  fullyParallel: true,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  // Only ends a test that hangs: beside four others on a slow machine, a sound one can take two minutes.
  timeout: 360_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { actionTimeout: 30_000 },
  // Those that take longest from start to end come first.
  projects: [
    // One at a time, since they share a display. On a busy machine a window there now and then draws no frames.
    { name: 'desktop', testDir: 'e2e/desktop', workers: 1, retries: 1 },
    ...(isInTestNamespace() ? [{ name: 'public', testDir: 'e2e/public', workers: 1 }] : []),
    { name: 'kubo', testDir: 'e2e/kubo' },
    { name: 'install', testDir: 'e2e/install' },
    { name: 'node', testDir: 'e2e/node' },
    {
      name: 'browser',
      testDir: 'e2e/browser',
      use: {
        screenshot: 'only-on-failure',
        launchOptions: {
          executablePath: findChromium(),
          args: OFFLINE_SWITCHES,
        },
      },
    },
  ],
});
