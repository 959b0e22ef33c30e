import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import type { CoreLaunch } from '#common/launch/connect-to-core';
import type { Home } from '#common/launch/home';
import { packagedLayout } from '#common/launch/packaged-layout';

export interface Installation {
  appFolder: string;
  /** Electron's resources folder, in a packaged app. */
  resources?: string;
}

/**
 * The core always runs under a real Node, which a packaged app brings along. The one inside Electron will not do:
 * - Reaching it takes the RunAsNode fuse, with which any program can run code as this app. A utility process needs no
 *   fuse, but dies with the window while commands may hold the core, and cannot fork the peer.
 * - It lacks `chacha20-poly1305`, with which libp2p encrypts.
 * - On Linux, Electron's GLib clashes with the one inside sharp.
 */
export function coreLaunch(
  home: Home,
  { appFolder, resources }: Installation,
  env: NodeJS.ProcessEnv = process.env,
): CoreLaunch {
  const launch = { home, resident: true };
  if (resources) {
    const { node, programs } = packagedLayout(resources);
    // As with the fuses, the environment has no say in which code a packaged app runs.
    return { ...launch, node, script: path.join(programs, 'core.js'), env: { NODE_OPTIONS: undefined } };
  }
  if (!env.FIVELEAF_NODE) {
    throw new FiveleafError('unsupported', 'Start it with `fiveleaf`, or name Node 22 or later in FIVELEAF_NODE.');
  }
  return { ...launch, node: env.FIVELEAF_NODE, script: path.join(appFolder, 'out', 'node', 'core.js') };
}
