import { defineConfig } from '@playwright/test';
import { findChromium, OFFLINE_SWITCHES } from './scripts/find-chromium.ts';

process.env.FIVELEAF_NETWORK = 'local';

export default defineConfig({
  testMatch: '**/*.spec.ts',
  // More workers than cores, since many tests spend their time waiting for a limit to run out.
  workers: 5,
  fullyParallel: true,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  // This timeout is only for a test that hangs: beside four others on a slow machine, a sound test can take two
  // minutes.
  timeout: 360_000,
  expect: { timeout: 30_000 },
  reporter: [['./scripts/log-tails-reporter.ts'], ['list'], ['./scripts/every-test/playwright-reporter.ts']],
  use: { actionTimeout: 30_000 },
  // The projects that take longest come first.
  projects: [
    // The window's tests run one at a time, since they share a display.
    { name: 'desktop', testDir: 'e2e/desktop', workers: 1 },
    { name: 'public', testDir: 'e2e/public', workers: 1 },
    { name: 'reach', testDir: 'e2e/reach', workers: 3 },
    { name: 'clients', testDir: 'e2e/clients' },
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
