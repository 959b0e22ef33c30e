import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import type { CoreLaunch } from '../launch/connect-to-core';
import type { Home } from '../launch/home';

const OLDEST_NODE = 22;

/** The core runs under the Node that `FIVELEAF_NODE` names, or else under the one inside Electron. */
export function coreLaunch(home: Home, appFolder: string): CoreLaunch {
  const launch = { home, script: path.join(appFolder, 'out', 'node', 'core.js'), resident: true };
  if (process.env.FIVELEAF_NODE) return { ...launch, node: process.env.FIVELEAF_NODE };
  if (parseInt(process.versions.node, 10) < OLDEST_NODE) {
    throw new FiveleafError(
      'unsupported',
      `This Electron has Node ${process.versions.node}. Name Node ${OLDEST_NODE} or later in FIVELEAF_NODE.`,
    );
  }
  return { ...launch, node: process.execPath, env: { ELECTRON_RUN_AS_NODE: '1' } };
}
