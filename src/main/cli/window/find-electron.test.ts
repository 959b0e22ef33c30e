import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { downloadElectron } from './download-electron';
import { findElectron } from './find-electron';

/** An app whose `electron` package has this installer, which downloads nothing. */
function appWith(installer: string) {
  const app = realpathSync(mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-')));
  onTestFinished(() => rmSync(app, { recursive: true }));
  const folder = path.join(app, 'node_modules', 'electron');
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'package.json'), '{}');
  writeFileSync(path.join(folder, 'install.js'), `const fs = require('fs'); process.chdir(__dirname); ${installer}`);
  return { app, folder };
}

// Silences the download notice, which would read as if the tests were really downloading Electron.
vi.spyOn(console, 'error').mockReturnValue();

const UNPACK = `fs.mkdirSync('dist'); fs.writeFileSync('dist/electron', ''); fs.writeFileSync('path.txt', 'electron');`;
const FETCH_A_BYTE = `fs.appendFileSync(require('os').tmpdir() + '/electron.zip', 'x');`;
const HANG = 'setInterval(() => {}, 1000);';

test('installs Electron on first use, and then finds it without a network', async () => {
  const { app, folder } = appWith(UNPACK);
  const found = { executable: path.join(folder, 'dist', 'electron') };
  expect(await findElectron(app, {})).toEqual(found);
  expect(await findElectron(app, { FIVELEAF_NETWORK: 'local' })).toEqual(found);
});

test('never runs the installer on the local network, or when an executable is named', async () => {
  const { app, folder } = appWith(UNPACK);
  expect(await findElectron(app, { FIVELEAF_NETWORK: 'local' })).toEqual({ reason: expect.stringContaining('local') });
  expect(await findElectron(app, { FIVELEAF_ELECTRON: 'mine' })).toEqual({ executable: 'mine' });
  expect(existsSync(path.join(folder, 'dist'))).toBe(false);
});

test('says so when the installer fails', async () => {
  const { app } = appWith('process.exit(1)');
  expect(await findElectron(app, {})).toEqual({ reason: expect.stringContaining('could not be downloaded') });
});

test('gives up on a download that never starts', async () => {
  expect(await downloadElectron(appWith(HANG).folder, { beforeFirstByteMs: 100, afterwardsMs: 1e9 })).toBe(false);
});

test('gives up on a download that stalls', async () => {
  const { folder } = appWith(FETCH_A_BYTE + HANG);
  expect(await downloadElectron(folder, { beforeFirstByteMs: 1e9, afterwardsMs: 100 })).toBe(false);
});

test('lets a slow download finish', async () => {
  const { folder } = appWith(`${FETCH_A_BYTE} setTimeout(() => {}, 4500);`);
  expect(await downloadElectron(folder, { beforeFirstByteMs: 4_000, afterwardsMs: 1e9 })).toBe(true);
});
