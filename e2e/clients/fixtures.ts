import { spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { skipOutsideNamespace } from '../support/namespace';
import { test as base, type Outcome } from '../support/node';

/** A Python venv with the packages of `requirements.txt`. */
const VENV = process.env.FIVELEAF_API_CLIENTS ?? '';

export const installed = (program: string): string => path.resolve(VENV, 'bin', program);
export const ownScript = (name: string): string => path.join(import.meta.dirname, name);
export const md5Of = (bytes: Buffer): string => hash('md5', bytes);

export interface ClientRun extends Outcome {
  /** Where the client ran. */
  folder: string;
  /** The MD5 of each file that it wrote there, by path. */
  written: Record<string, string>;
}

function filesIn(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => path.join(parentPath, name));
  return Object.fromEntries(files.map((file) => [path.relative(folder, file), md5Of(readFileSync(file))]));
}

/** `python` runs the venv's Python in an empty folder, with none of the user's settings. */
export const test = base.extend<{ python: (args: string[], env?: NodeJS.ProcessEnv) => Promise<ClientRun> }>({
  python: async ({}, provide, testInfo) => {
    // The clients have 4chan's hosts built in, so a slip in repointing them must have nowhere to lead.
    skipOutsideNamespace(testInfo);
    testInfo.skip(!VENV, 'FIVELEAF_API_CLIENTS names no venv with the API’s clients.');
    let runs = 0;
    await provide(async (args, env = {}) => {
      const folder = testInfo.outputPath(`run-${++runs}`);
      mkdirSync(folder);
      const child = spawn(installed('python'), args, {
        cwd: folder,
        env: { HOME: testInfo.outputPath('home'), LC_ALL: 'C.UTF-8', TZ: 'UTC', ...env },
      });
      const [stdout, stderr, [code]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, 'close'),
      ]);
      return { code, stdout, stderr, folder, written: filesIn(folder) };
    });
  },
});
