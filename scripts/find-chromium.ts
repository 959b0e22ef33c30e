import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findOnPath } from './find-on-path.ts';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** The browser for the end-to-end tests: `FIVELEAF_CHROMIUM`, else the system's, else Playwright's own. */
export function findChromium(): string | undefined {
  if (process.env.FIVELEAF_CHROMIUM) return process.env.FIVELEAF_CHROMIUM;
  return [...COMMANDS.map(findOnPath), chromium.executablePath()].find((file) => file && existsSync(file));
}

/** Some of Chromium's own services ignore the first switch, so the second keeps every outside name from resolving. */
export const OFFLINE_SWITCHES = [
  '--disable-background-networking',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];
