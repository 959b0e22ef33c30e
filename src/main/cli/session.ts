import { fileURLToPath } from 'node:url';
import type { ApiClient } from '#shared/api/client';
import { toProblem } from '#shared/model/errors';
import { connectToCore, runningCore } from '#common/launch/connect-to-core';
import type { CoreConnection } from '#common/launch/core-connection';
import { findHome } from '#common/launch/home';

/** Runs a command against the data folder's core, starting one for the occasion if none runs. */
export async function withCore<T>(work: (core: CoreConnection) => Promise<T>): Promise<T> {
  const script = fileURLToPath(new URL('core.js', import.meta.url));
  const core = await connectToCore({ home: findHome(), node: process.execPath, script, resident: false });
  try {
    return await work(core);
  } finally {
    await core.release();
  }
}

/**
 * `withCore` for a quick read of what is stored. If no core runs, this process opens the data folder itself, and locks
 * others out meanwhile. So print afterwards: output can block for as long as a pager is open.
 */
export async function readStored<T>(read: (api: ApiClient) => Promise<T>): Promise<T> {
  const home = findHome();
  try {
    if (!runningCore(home)) return await (await import('../core/brief')).withBriefCore(home, read);
  } catch (error) {
    if (toProblem(error).code !== 'conflict') throw error;
  }
  return withCore(({ api }) => read(api));
}
