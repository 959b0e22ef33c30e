import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fromRoot } from '../../scripts/project';
import { test as base } from './node';

const RELEASE_0_1_0 = 'd4169e0';

/** `release010` is the launcher of Fiveleaf 0.1.0, built from this repository's history with today's dependencies. */
export const test = base.extend<{ release010: string }>({
  release010: async ({}, provide, testInfo) => {
    const cwd = fromRoot('.');
    const { status } = spawnSync('git', ['cat-file', '-e', RELEASE_0_1_0], { cwd });
    testInfo.skip(status !== 0, 'Machine limit: it builds 0.1.0, which takes git and the whole history.');
    const source = execFileSync('git', ['archive', RELEASE_0_1_0], { cwd, maxBuffer: 2 ** 28 });
    const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-release-'));
    execFileSync('tar', ['-x', '-C', folder], { input: source });
    symlinkSync(fromRoot('node_modules'), path.join(folder, 'node_modules'));
    const vite = [fromRoot('node_modules/vite/bin/vite.js'), 'build', '--config', 'vite.node.config.ts'];
    execFileSync(process.execPath, [...vite, '--logLevel', 'error'], { cwd: folder });
    await provide(path.join(folder, 'bin', 'fiveleaf.js'));
    rmSync(folder, { recursive: true });
  },
});
