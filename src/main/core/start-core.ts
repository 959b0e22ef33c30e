import { fileURLToPath } from 'node:url';
import { FiveleafError } from '#shared/model/errors';
import { readContact, writeContact, type Contact } from '#common/launch/contact';
import type { Home } from '#common/launch/home';
import { prepareFolder, unusableFolder } from '#common/launch/prepare-folder';
import { takeLock } from '#common/disk/folder-lock';
import { keepPrivate } from './store/keep-private';
import { describeForLog, openLog } from '#common/disk/log';
import { surviveDiskFaults } from './store/survive-disk-faults';
import { createHandlers } from './handlers';
import { startServer } from './server/http-server';
import { newToken } from '#common/http/request-guard';
import { Sessions } from './server/sessions';
import { fixedNetwork } from '#common/launch/fixed-network';
import { startServices, type Services } from './services';

export interface CoreOptions {
  home: Home;
  /** Without it the core takes the port it had last time or, failing that, any. */
  port?: number;
  /** How long to wait for another core on this folder to stop. */
  lockWaitMs: number;
  /** Given for a core that was started on demand, and called when nobody holds it any more. */
  onUnheld?(): void;
}

export interface Core {
  contact: Contact;
  services: Services;
  stop(): Promise<void>;
}

/** The build puts the three programs side by side, and the page next to their folder. */
function built(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

function claimFolder(home: Home, waitMs: number): () => void {
  let unlock: (() => void) | undefined;
  prepareFolder(home);
  try {
    keepPrivate(home);
    unlock = takeLock(home.coreLock, waitMs);
  } catch (error) {
    throw unusableFolder(home, error);
  }
  if (unlock) return unlock;
  throw new FiveleafError(
    'conflict',
    `Fiveleaf is already running on ${home.root}. Stop it, or set FIVELEAF_HOME to another folder.`,
  );
}

export async function startCore({ home, port, lockWaitMs, onUnheld }: CoreOptions): Promise<Core> {
  const network = fixedNetwork(process.env);
  const unlock = claimFolder(home, lockWaitMs);
  const log = openLog(home.logs);
  process.on('unhandledRejection', (error) => log(`Unhandled: ${describeForLog(error)}`));
  surviveDiskFaults(log);

  const sessions = new Sessions(log, onUnheld);
  const isFollowed = sessions.isFollowed.bind(sessions);
  const services = startServices({ home, network, peerScript: built('peer.js'), log, isFollowed });
  services.events.listen((event) => sessions.push(services.filters.judgeEvent(event)));

  const previous = readContact(home);
  const token = previous?.token ?? newToken();
  const handlers = createHandlers(services);
  const server = await startServer({
    ports: port === undefined ? [previous?.port ?? 0, 0] : [port],
    token,
    pageFolder: built('../renderer'),
    services,
    onSocket: (socket) => sessions.open(socket, handlers),
  });
  const contact = { port: server.port, token, pid: process.pid, serving: !onUnheld };
  writeContact(home, contact);

  let stopping: Promise<void> | undefined;
  async function stop(): Promise<void> {
    sessions.refuseCalls();
    await services.stop();
    unlock();
    // Last, because a client takes the end of its connection to mean that the folder is free.
    server.close();
  }
  return { contact, services, stop: () => (stopping ??= stop()) };
}
