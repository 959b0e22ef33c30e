import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { withDeadline } from '#common/async/deadlines';
import { bodyOf, formOfFile, postOf } from '#common/http/web-client';
import { encodeTopic, jsonLines } from '../pubsub-wire';
import type { Endpoints } from './endpoints';

/** An unused subscription is closed after this time, which is longer than a poster may take over a challenge. */
const IDLE_MS = 10 * 60_000;
/** The pause before all the providers are tried again. */
const REST_MS = 2_000;

interface Bridge {
  url: string;
  closed: AbortController;
  idle: NodeJS.Timeout;
  /** The last message sent through this provider, kept until a different message comes back. */
  unanswered?: { data: string; at: number };
}

/** Joins topics through other people's nodes, over HTTP. PKC signs its messages, so a provider cannot forge one. */
export class PubsubProviders {
  readonly #endpoints: Endpoints;
  readonly #deliver: (topic: string, data: Uint8Array) => void;
  readonly #stopped: AbortSignal;
  readonly #bridges = new Map<string, Bridge>();
  readonly #notBefore = new Map<string, number>();
  #first = 0;

  constructor(endpoints: Endpoints, deliver: (topic: string, data: Uint8Array) => void, stopped: AbortSignal) {
    this.#endpoints = endpoints;
    this.#deliver = deliver;
    this.#stopped = stopped;
  }

  /** Whether the topic was joined lately, even if that provider has since closed its stream. */
  isInUse(topic: string): boolean {
    return this.#bridges.has(topic) || performance.now() - (this.#notBefore.get(topic) ?? -Infinity) < IDLE_MS;
  }

  /** Returns whether the topic is joined, and starts joining if not. Messages are sent through one provider only. */
  join(topic: string): boolean {
    const bridge = this.#bridges.get(topic);
    const isDeaf = bridge?.unanswered && performance.now() - bridge.unanswered.at > LIMITS.serviceSeconds * 1000;
    if (bridge && !isDeaf) return Boolean(bridge.idle.refresh());
    if (bridge) this.#giveUp(topic, bridge);
    if (performance.now() >= (this.#notBefore.get(topic) ?? 0)) {
      this.#notBefore.set(topic, Infinity);
      void this.#open(topic).then(() => this.#notBefore.set(topic, performance.now() + REST_MS));
    }
    return false;
  }

  /** Does nothing for a topic that is not joined. */
  async publish(topic: string, data: Uint8Array): Promise<void> {
    const bridge = this.#bridges.get(topic);
    if (!bridge) return;
    bridge.idle.refresh();
    bridge.unanswered = {
      data: Buffer.from(data).toString('base64url'),
      at: bridge.unanswered?.at ?? performance.now(),
    };
    const request = { ...(await postOf(formOfFile(data))), maxBytes: 64 * 1024, signal: this.#stopped };
    try {
      await this.#endpoints.use('pubsubProviders', bridge.url, this.#stopped, async () =>
        bodyOf(await this.#endpoints.web.fetch(`${bridge.url}/pubsub/pub?arg=${encodeTopic(topic)}`, request)),
      );
    } catch (error) {
      this.#giveUp(topic, bridge);
      throw error;
    }
  }

  /**
   * Sends no more through this provider, but listens for as long as a poster waits. The board may only be slow, and
   * does not repeat a reply that comes before the next provider has been joined.
   */
  #giveUp(topic: string, bridge: Bridge): void {
    this.#first = this.#endpoints.urls('pubsubProviders').indexOf(bridge.url) + 1;
    if (this.#bridges.get(topic) !== bridge) return;
    this.#bridges.delete(topic);
    clearTimeout(bridge.idle);
    bridge.idle = setTimeout(() => bridge.closed.abort(), LIMITS.confirmSeconds * 1000).unref();
  }

  async #open(topic: string): Promise<void> {
    const urls = this.#endpoints.urls('pubsubProviders');
    for (const url of [...urls.slice(this.#first), ...urls.slice(0, this.#first)]) {
      // The timeout is short, so that the next provider gets its turn while the poster is still waiting.
      const seconds = LIMITS.serviceSeconds / 2;
      const late = (): Error =>
        new FiveleafError('unreachable', `${new URL(url).host} did not answer within ${seconds} seconds.`);
      try {
        return await this.#endpoints.use('pubsubProviders', url, this.#stopped, () =>
          withDeadline(seconds, late, (signal) => this.#subscribe(url, topic, signal)),
        );
      } catch {
        // `use` has recorded the failure as the provider's health.
      }
    }
  }

  /** Resolves once the provider has accepted the subscription. Its messages are then read in the background. */
  #subscribe(url: string, topic: string, deadline: AbortSignal): Promise<void> {
    const closed = new AbortController();
    const bridge: Bridge = { url, closed, idle: setTimeout(() => closed.abort(), IDLE_MS).unref() };
    const request = { method: 'POST', signal: AbortSignal.any([this.#stopped, closed.signal, deadline]) };
    return new Promise((resolve, reject) => {
      this.#endpoints.web
        .read(`${url}/pubsub/sub?arg=${encodeTopic(topic)}`, request, async (response, host) => {
          bodyOf({ host, status: response.statusCode ?? 0, bytes: new Uint8Array() });
          this.#bridges.set(topic, bridge);
          resolve();
          for await (const line of jsonLines(response)) {
            const data = 'data' in line && typeof line.data === 'string' ? line.data.slice(1) : undefined;
            if (data === undefined || data === bridge.unanswered?.data) continue;
            bridge.unanswered = undefined;
            this.#deliver(topic, Buffer.from(data, 'base64url'));
          }
        })
        .catch(reject)
        .finally(() => {
          clearTimeout(bridge.idle);
          if (this.#bridges.get(topic) === bridge) this.#bridges.delete(topic);
        });
    });
  }
}
