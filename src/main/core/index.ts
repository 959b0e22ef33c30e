// A core started on demand, by the window or by a command. It stops when nobody holds it.
import { toProblem } from '#shared/model/errors';
import type { CoreReport } from '#common/launch/connect-to-core';
import { findHome } from '#common/launch/home';
import { startCore, type Core } from './start-core';

let core: Core | undefined;

function stop(): void {
  void core?.stop().finally(() => process.exit());
}

function report(message: CoreReport): Promise<void> {
  return new Promise((resolve) => (process.send ? process.send(message, () => resolve()) : resolve()));
}

try {
  core = await startCore({ home: findHome(), lockWaitMs: 0, onUnheld: stop });
  process.on('SIGTERM', stop).on('SIGINT', stop);
  await report({ ready: true });
} catch (error) {
  await report({ ready: false, problem: toProblem(error) });
  process.exit(1);
}
