// Adds what the core and the peer need outside the asar archive. This hook runs before anything is signed.
import { copyFileSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { packagedLayout } from '../../src/main/common/launch/packaged-layout.ts';
import { fromRoot } from '../project.ts';
import type { PackContext } from './pack-context.ts';

/** The app gets the Node that is building it. */
function copyNode(target: string): void {
  const needsLibraries = Object.entries(process.config.variables).some(
    ([name, value]) => name.startsWith('node_shared') && value === true,
  );
  const licence = ['LICENSE', '../LICENSE']
    .map((name) => path.join(path.dirname(process.execPath), name))
    .find((file) => existsSync(file));
  if (needsLibraries || !licence) {
    throw new Error(`${process.execPath} cannot be shipped by itself. Build with a Node from https://nodejs.org.`);
  }
  mkdirSync(path.dirname(target), { recursive: true });
  copyFileSync(process.execPath, target);
  copyFileSync(licence, path.join(path.dirname(target), 'LICENSE'));
}

export function afterPack({ appOutDir, packager }: PackContext): void {
  const { node, unpacked } = packagedLayout(packager.getResourcesDir(appOutDir));
  copyNode(node);
  // The real package.json stays in the asar archive, where it cannot be changed to name another main script.
  writeFileSync(path.join(unpacked, 'package.json'), JSON.stringify({ type: 'module' }));
  // electron-builder drops every README, but those of `@img` name the licences of the libraries inside libvips.
  for (const name of readdirSync(path.join(unpacked, 'node_modules/@img'))) {
    const notice = `node_modules/@img/${name}/README.md`;
    if (existsSync(fromRoot(notice))) copyFileSync(fromRoot(notice), path.join(unpacked, notice));
  }
}
