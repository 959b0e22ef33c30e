import { InvalidArgumentError, Option, type Command } from 'commander';
import { API_DEFAULTS, apiSettingsSchema, type ApiSettings } from '#shared/model/chan-api';
import { FiveleafError } from '#shared/model/errors';
import { ENGINES, type Engine } from '#shared/model/network';
import { loginUrl } from '#common/launch/contact';
import { warnAboutApi } from '../api-status';
import { collect } from '../arguments';
import { print, type OutputOptions } from '../output';

interface ServeOptions extends OutputOptions {
  port?: number;
  peer?: string[];
  engine?: Engine;
  apiPort?: number;
  apiHost?: string;
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

function parseApiHost(text: string): string {
  const { data, error } = apiSettingsSchema.shape.apiHost.safeParse(text);
  if (error) throw new InvalidArgumentError(error.issues[0]?.message ?? error.message);
  return data;
}

/** `--api-host` is not carried over from an earlier run, so the command says in full who can read the library. */
function askedApi({ port, apiPort, apiHost }: ServeOptions): ApiSettings | undefined {
  if (apiPort === undefined) {
    if (apiHost === undefined) return undefined;
    throw new FiveleafError('bad-input', '--api-host needs --api-port.');
  }
  if (apiPort !== 0 && apiPort === port)
    throw new FiveleafError('bad-input', 'The API needs a port of its own: --api-port must differ from --port.');
  return { apiHost: apiHost ?? API_DEFAULTS.apiHost, apiPort, apiEnabled: true };
}

/** Resolves at the first request to stop. The listeners stay, since a launcher may pass the same signal on again. */
export function whenAskedToStop(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

async function serve(options: ServeOptions): Promise<void> {
  const asked = whenAskedToStop();
  const apiSettings = askedApi(options);
  // The core is loaded on demand, because the other commands are only its clients.
  const { startServing } = await import('../../core/serve');
  const { port, engine, peer: peers = [] } = options;
  const { contact, apiStatus: status, stop } = await startServing({ port, engine, peers, api: apiSettings });
  try {
    warnAboutApi(status);
    const [url, api] = [loginUrl(contact), status.state === 'listening' ? status.url : undefined];
    print(
      options,
      { url, api },
      () => `Fiveleaf is running at ${url}${api ? `\nIts API is at ${api}/boards.json` : ''}`,
    );
    await asked;
  } finally {
    await stop();
  }
}

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('run everything without a window, until stopped')
    .option('--port <number>', 'the loopback port of the page and the commands', parsePort)
    .option('--peer <multiaddr>', 'a peer to dial and remember; may be repeated', collect)
    .addOption(new Option('--engine <name>', 'the engine to use, and to remember').choices(ENGINES))
    .option('--api-port <number>', 'serve saved threads in the shape of 4chan’s API, now and from now on', parsePort)
    .option('--api-host <address>', 'where that API listens, if not on 127.0.0.1', parseApiHost)
    .action(serve);
}
