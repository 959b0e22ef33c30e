import { InvalidArgumentError, Option, type Command } from 'commander';
import { ENGINES, type Engine } from '#shared/model/network';
import { loginUrl } from '../../launch/contact';
import { findHome } from '../../launch/home';
import { collect } from '../arguments';
import { print, type OutputOptions } from '../output';

/** Long enough for a core that a command started to finish stopping. */
const LOCK_WAIT_MS = 3_000;

interface ServeOptions extends OutputOptions {
  port?: number;
  peer?: string[];
  engine?: Engine;
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

/** Resolves at the first request to stop. The listeners stay, since a launcher may pass the same signal on again. */
export function whenAskedToStop(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

async function serve(options: ServeOptions): Promise<void> {
  const asked = whenAskedToStop();
  // The other commands are clients, and need none of this.
  const [{ startCore }, { addPeer, changeNetwork }, { checkPeerAddress }] = await Promise.all([
    import('../../core/start-core'),
    import('../../settings/change-settings'),
    import('../../settings/check-settings'),
  ]);
  const peers = (options.peer ?? []).map(checkPeerAddress);
  const core = await startCore({ home: findHome(), port: options.port, lockWaitMs: LOCK_WAIT_MS });
  try {
    const before = core.services.store.settings.get().engine;
    changeNetwork(core.services, { engine: options.engine });
    for (const peer of peers) addPeer(core.services, peer);
    // An engine that cannot start is reported at once, and not remembered.
    if (options.engine && options.engine !== before) {
      await core.services.peer.start().catch((error: unknown) => {
        changeNetwork(core.services, { engine: before });
        throw error;
      });
    }
    core.services.resume();
    const url = loginUrl(core.contact);
    print(options, { url }, () => `Fiveleaf is running at ${url}`);
    await asked;
  } finally {
    await core.stop();
  }
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('run everything without a window, until stopped')
    .option('--port <number>', 'the loopback port of the page and the API', parsePort)
    .option('--peer <multiaddr>', 'a peer to dial and remember; may be repeated', collect)
    .addOption(new Option('--engine <name>', 'the engine to use, and to remember').choices(ENGINES))
    .action(serve);
}
