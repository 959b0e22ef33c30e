import pLimit from 'p-limit';
import type { ApiEvent } from '#shared/api/events';
import type { ApiStatus } from '#shared/model/chan-api';
import { messageOf } from '#shared/model/errors';
import type { Emitter } from '#common/async/emitter';
import type { ApiParts } from './parts';
import type { ApiServer } from './server';

/** Keeps the API's server in line with the settings, while the core is resident. */
export class ApiSwitch {
  readonly #parts: ApiParts;
  readonly #inTurn = pLimit(1);
  #resident = false;
  #running: { host: string; port: number; server: ApiServer } | undefined;
  #status = Promise.resolve<ApiStatus>({ state: 'off' });

  constructor(parts: ApiParts, events: Emitter<ApiEvent>) {
    this.#parts = parts;
    events.listen(({ type }) => {
      if (type === 'settings') this.#update();
    });
  }

  resume(): void {
    this.#resident = true;
    this.#update();
  }

  /** Resolves once the latest settings have taken effect. */
  status(): Promise<ApiStatus> {
    return this.#status;
  }

  async stop(): Promise<void> {
    this.#resident = false;
    this.#update();
    await this.#status;
  }

  #update(): void {
    this.#status = this.#inTurn(() => this.#apply()).catch((error: unknown) => {
      this.#parts.log(messageOf(error));
      return { state: 'failed', problem: messageOf(error) };
    });
  }

  async #apply(): Promise<ApiStatus> {
    const { apiEnabled, apiHost: host, apiPort: port } = this.#parts.store.settings.get();
    const isWanted = this.#resident && apiEnabled;
    if (this.#running && !(isWanted && this.#running.host === host && this.#running.port === port)) {
      await this.#running.server.close();
      this.#running = undefined;
    }
    if (!isWanted) return { state: 'off' };
    // The server is loaded on demand, because most cores never serve the API.
    this.#running ??= { host, port, server: await (await import('./server')).startApi(this.#parts, host, port) };
    const { url, isPublic } = this.#running.server;
    return { state: 'listening', url, isPublic };
  }
}
