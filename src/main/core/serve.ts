// The entry of `fiveleaf serve`: a core that runs inside the command's own process until it is stopped.
import type { ApiStatus } from '#shared/model/chan-api';
import { checkPeerAddress } from '#common/fivechan/peer-address';
import { findHome } from '#common/launch/home';
import { resumeWith, type StartSettings } from './account/settings/start-settings';
import { startCore, type Core } from './start-core';

/** Long enough for a core that another command started to finish stopping. */
const LOCK_WAIT_MS = 3_000;

export async function startServing(
  options: StartSettings & { port?: number },
): Promise<Core & { apiStatus: ApiStatus }> {
  // A mistyped address is refused before the data folder is touched.
  const peers = options.peers.map(checkPeerAddress);
  const { services, ...core } = await startCore({ home: findHome(), port: options.port, lockWaitMs: LOCK_WAIT_MS });
  try {
    return { ...core, apiStatus: await resumeWith(services, { ...options, peers }) };
  } catch (error) {
    await core.stop();
    throw error;
  }
}
