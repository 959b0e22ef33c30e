import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import type { ApiClient } from '#shared/api/client';
import { EMPTY_DRAFT, type Draft } from '#shared/model/draft';
import type { Target } from '#shared/model/refs';
import { readContact, type Contact } from '../src/main/common/launch/contact';
import { attachToCore } from '../src/main/common/launch/core-connection';
import { homeAt } from '../src/main/common/launch/home';
import { within } from './measure';

export interface ServedNode {
  api: ApiClient;
  contact: Contact;
  stop(): Promise<void>;
}

const envOf = (folder: string): NodeJS.ProcessEnv => ({
  ...process.env,
  FIVELEAF_HOME: folder,
  FIVELEAF_NETWORK: 'local',
});

/** Runs a command to its end, and gives its output. */
export async function runCommand(folder: string, args: string[], node: string = process.execPath): Promise<string> {
  return (await promisify(execFile)(node, ['bin/fiveleaf.js', ...args], { env: envOf(folder) })).stdout;
}

/** Runs `fiveleaf serve` on a data folder. */
export async function serve(folder: string, ...args: string[]): Promise<ServedNode> {
  const server = spawn(process.execPath, ['bin/fiveleaf.js', 'serve', ...args], {
    env: envOf(folder),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const kill = (): boolean => server.kill();
  process.once('exit', kill);
  const exited = once(server, 'exit');
  await within(120, 'the start of `fiveleaf serve`', Promise.race([once(server.stdout, 'data'), exited]));
  const contact = readContact(homeAt(folder));
  const connection = contact && (await attachToCore(contact, true));
  if (!connection) throw new Error('The core does not answer.');
  async function stop(): Promise<void> {
    process.off('exit', kill);
    kill();
    await within(120, 'the exit of `fiveleaf serve`', exited).finally(() => server.kill('SIGKILL'));
  }
  return { api: connection.api, contact, stop };
}

/** Posts to a board that asks no question, and gives the post's id. */
export async function post(api: ApiClient, target: Target, fields: Partial<Draft>): Promise<string> {
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  const stop = api.onEvent((event) => {
    if (event.type !== 'outbox') return;
    const { status } = event.entry;
    if (status.state === 'accepted') resolve(status.postId);
    else if ('reason' in status) reject(new Error(status.reason));
  });
  await api.call('outbox.post', { target, draft: { ...EMPTY_DRAFT, ...fields } });
  return within(300, 'the board’s answer to a post', promise).finally(stop);
}
