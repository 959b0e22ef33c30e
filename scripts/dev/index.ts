import { once } from 'node:events';
import { TOKEN_PARAMETER } from '#shared/api/routes';
import { openWindow } from '../../src/main/cli/open-window.ts';
import { connectToCore } from '../../src/main/common/launch/connect-to-core.ts';
import { findHome } from '../../src/main/common/launch/home.ts';
import { fromRoot } from '../project.ts';
import { startDevServer } from './dev-server.ts';

/** Runs the page with hot reload against the built core: in the desktop window if possible, or else in the browser. */
export async function main(): Promise<number> {
  const script = fromRoot('out/node/core.js');
  const core = await connectToCore({ home: findHome(), node: process.execPath, script, resident: true });
  const server = await startDevServer(core.contact);

  process.env.FIVELEAF_DEV_ORIGIN = server.origin;
  const window = await openWindow(fromRoot('.'));
  if (!window.opened) {
    console.log(`${window.reason} Open this in a browser:\n${server.origin}/?${TOKEN_PARAMETER}=${core.contact.token}`);
    await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  }
  await server.close();
  await core.release();
  return window.opened ? window.exitCode : 0;
}
