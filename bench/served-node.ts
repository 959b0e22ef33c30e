import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { ApiClient } from '#shared/api/client';
import { EMPTY_DRAFT, type Draft } from '#shared/model/draft';
import type { Target } from '#shared/model/refs';
import { readContact, type Contact } from '../src/main/common/launch/contact';
import { attachToCore } from '../src/main/common/launch/core-connection';
import { homeAt } from '../src/main/common/launch/home';

export interface ServedNode {
  api: ApiClient;
  contact: Contact;
  stop(): Promise<void>;
}

/** Runs `fiveleaf serve` on a data folder. */
export async function serve(folder: string, ...args: string[]): Promise<ServedNode> {
  const env = { ...process.env, FIVELEAF_HOME: folder, FIVELEAF_NETWORK: 'local' };
  const server = spawn(process.execPath, ['bin/fiveleaf.js', 'serve', ...args], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const kill = (): boolean => server.kill();
  process.once('exit', kill);
  await once(server.stdout, 'data');
  const contact = readContact(homeAt(folder));
  const connection = contact && (await attachToCore(contact, true));
  if (!connection) throw new Error('The core does not answer.');
  async function stop(): Promise<void> {
    process.off('exit', kill);
    kill();
    await once(server, 'exit');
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
  return promise.finally(stop);
}
