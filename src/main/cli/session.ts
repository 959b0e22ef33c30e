import { fileURLToPath } from 'node:url';
import { connectToCore } from '#common/launch/connect-to-core';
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
