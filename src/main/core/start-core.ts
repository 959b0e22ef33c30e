import { fileURLToPath } from 'node:url';
import { describeForLog, openLog } from '#common/disk/log';
import { newToken } from '#common/http/request-guard';
import { readContact, writeContact, type Contact } from '#common/launch/contact';
import { fixedNetwork } from '#common/launch/fixed-network';
import type { Home } from '#common/launch/home';
import { createHandlers } from './handlers';
import { startServer } from './server/http-server';
import { Sessions, type Handlers } from './server/sessions';
import { startServices, type Services } from './services';
import { claimFolder } from './store/claim-folder';
import { surviveDiskFaults } from './store/survive-disk-faults';

export interface CoreOptions {
  home: Home;
  /** With no port given, the core takes the port it had last time or, failing that, any. */
  port?: number;
  /** How long to wait for another core on this folder to stop. */
  lockWaitMs: number;
  /** Given for a core that was started on demand, and called when nobody holds it any more. */
  onUnheld?(): void;
}

export interface Core {
  contact: Contact;
  stop(): Promise<void>;
}

/** The build puts the three programs side by side, and the page next to their folder. */
function built(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

/** A core that has the data folder to itself, and no listener yet. */
interface OpenCore {
  services: Services;
  sessions: Sessions;
  handlers: Handlers;
  close(this: void): Promise<void>;
}

export function openCore({ home, lockWaitMs, onUnheld }: CoreOptions): OpenCore {
  const network = fixedNetwork(process.env);
  const unlock = claimFolder(home, lockWaitMs);
  const log = openLog(home.logs);
  process.on('unhandledRejection', (error) => log(`Unhandled: ${describeForLog(error)}`));
  surviveDiskFaults(log);

  const sessions = new Sessions(log, onUnheld);
  const isFollowed = sessions.isFollowed.bind(sessions);
  const services = startServices({
    home,
    network,
    peerScript: built('peer.js'),
    decoderScript: built('decoder.js'),
    log,
    isFollowed,
  });
  services.events.listen((event) => sessions.push(services.filters.judgeEvent(event)));
  async function close(): Promise<void> {
    sessions.refuseCalls();
    await services.stop();
    unlock();
  }
  return { services, sessions, handlers: createHandlers(services), close };
}

export async function startCore(options: CoreOptions): Promise<Core & { services: Services }> {
  const { home, port, onUnheld } = options;
  const { services, sessions, handlers, close } = openCore(options);
  const previous = readContact(home);
  const server = await startServer({
    ports: port === undefined ? [previous?.port ?? 0, 0] : [port],
    // A browser lets whoever has the old port read the old token, so that token is left behind with it.
    tokenAt: (taken) => (taken === previous?.port ? previous.token : newToken()),
    pageFolder: built('../renderer'),
    parts: services,
    onSocket: (socket) => sessions.open(socket, handlers),
  });
  const contact = { port: server.port, token: server.token, pid: process.pid, serving: !onUnheld };
  writeContact(home, contact);

  let stopping: Promise<void> | undefined;
  async function stop(): Promise<void> {
    await close();
    // The server closes last, because a client takes the end of its connection to mean that the folder is free.
    server.close();
  }
  return { contact, services, stop: () => (stopping ??= stop()) };
}
