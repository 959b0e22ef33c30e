import { messageOf } from '#shared/model/errors';
import type { EndpointHealth, EndpointKind, Step } from '#shared/model/network';
import { Waits } from '#common/async/waits';
import { WebClient } from '#common/http/web-client';
import type { EndpointSettings } from '../engine';

const KINDS = ['trackers', 'gateways', 'pubsubProviders'] as const;
export const NO_ENDPOINTS: EndpointSettings = {
  network: 'local',
  proxy: '',
  trackers: [],
  gateways: [],
  pubsubProviders: [],
};

/** The gateways, trackers and pubsub providers that an engine uses, and the outcome of the last request to each. */
export class Endpoints {
  readonly web: WebClient;
  readonly hasProxy: boolean;
  /** The requests in progress. `waits.changes` also fires whenever `health` may have changed. */
  readonly waits = new Waits<Step>();
  readonly #health: EndpointHealth[];

  constructor(settings: EndpointSettings) {
    this.web = new WebClient(() => settings);
    this.hasProxy = settings.proxy !== '';
    this.#health = KINDS.flatMap((kind) =>
      settings[kind].map((url): EndpointHealth => ({ kind, url, state: 'untried' })),
    );
  }

  has(kind: EndpointKind): boolean {
    return this.urls(kind).length > 0;
  }

  urls(kind: EndpointKind): string[] {
    return this.#health.flatMap((each) => (each.kind === kind ? each.url : []));
  }

  health(): EndpointHealth[] {
    return this.#health.map((each) => ({ ...each }));
  }

  /** Runs a request to one service, as a step that the user waits for. */
  use<T>(kind: EndpointKind, url: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    return this.waits.during(kind, () => this.useQuietly(kind, url, signal, work));
  }

  /** Runs a request to one service and records the outcome as its health, unless the signal cancelled the request. */
  async useQuietly<T>(kind: EndpointKind, url: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const health = this.#health.find((each) => each.kind === kind && each.url === url) ?? {};
    try {
      const result = await work();
      Object.assign(health, { state: 'good', problem: undefined });
      return result;
    } catch (error) {
      if (!signal.aborted) Object.assign(health, { state: 'failed', problem: messageOf(error) });
      throw error;
    }
  }

  /** Starts the work at every service of a kind. */
  each<T>(kind: EndpointKind, signal: AbortSignal, work: (url: string) => Promise<T>): Promise<T>[] {
    return this.urls(kind).map((url) => this.use(kind, url, signal, () => work(url)));
  }
}
