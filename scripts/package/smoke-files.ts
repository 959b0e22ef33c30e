// What can be checked of a packaged app without starting it.
import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { FuseState, FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { packagedLayout } from '../../src/main/common/launch/packaged-layout.ts';

const FUSES = {
  RunAsNode: FuseState.DISABLE,
  EnableNodeOptionsEnvironmentVariable: FuseState.DISABLE,
  EnableNodeCliInspectArguments: FuseState.DISABLE,
  EnableEmbeddedAsarIntegrityValidation: FuseState.ENABLE,
  OnlyLoadAppFromAsar: FuseState.ENABLE,
  GrantFileProtocolExtraPrivileges: FuseState.DISABLE,
};

export function resourcesOf(executable: string): string {
  return path.resolve(executable, process.platform === 'darwin' ? '../../Resources' : '../resources');
}

export async function checkFuses(executable: string): Promise<void> {
  const wire = await getCurrentFuseWire(executable);
  for (const [name, wanted] of Object.entries(FUSES)) {
    const state = wire[FuseV1Options[name as keyof typeof FUSES]];
    if (state === undefined) console.warn(`This Electron is too old to have the fuse ${name}.`);
    else assert.equal(state, wanted, `The fuse ${name} is set wrongly.`);
  }
}

export function checkLayout(executable: string): void {
  const resources = resourcesOf(executable);
  for (const name of ['app.asar', 'LICENSE.txt', 'node/LICENSE'])
    assert.ok(existsSync(path.join(resources, name)), `${name} is missing.`);

  const list = (folder: string): string[] => readdirSync(path.join(packagedLayout(resources).unpacked, folder)).sort();
  const system = `${process.platform}-${process.arch}`;
  assert.deepEqual(list('out'), ['node', 'renderer']);
  assert.deepEqual(list('node_modules'), ['@img', 'better-sqlite3', 'detect-libc', 'semver', 'sharp']);
  assert.deepEqual(list('node_modules/better-sqlite3/prebuilds'), [`${system}.node`]);
  assert.deepEqual(
    list('node_modules/@img').filter((name) => !name.endsWith(system)),
    ['colour'],
  );
}
