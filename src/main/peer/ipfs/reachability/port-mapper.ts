import { Pause } from '#common/async/pause';
import { isPublicAddress } from '#common/http/public-address';
import type { RouterState } from '#common/reach-evidence';
import type { Router } from './upnp';

/** A mapping is renewed this often, which also restores it after a router's restart and shows a new outside address. */
const RENEW_MS = 30_000;
/** The lease is short, so that a mapping does not long outlive a Fiveleaf that was killed. */
const LEASE_SECONDS = 600;
/** How many outside ports are tried, counting up from the inside one. */
const PORT_TRIES = 5;
const PORT_TAKEN = 718;
const ONLY_ENDLESS_LEASES = 725;
const UNMAP_MS = 1_000;

export interface MapperParts {
  /** This computer's private IPv4 addresses. */
  localIps(): string[];
  ports(): number[];
  onChange(): void;
  stopped: AbortSignal;
}

const codeOf = (error: unknown): unknown => (error instanceof Error && 'code' in error ? error.code : undefined);

/** Keeps the node's ports mapped on a router that has UPnP. */
export class PortMapper {
  state: RouterState = 'unasked';
  /** The router's public address, while the ports are mapped. */
  outsideIp: string | undefined;
  readonly #parts: MapperParts;
  readonly #pause = new Pause();
  /** The outside port of each inside port. */
  readonly #mappings = new Map<number, number>();
  #router: Router | undefined;
  #running: Promise<void> | undefined;

  constructor(parts: MapperParts) {
    this.#parts = parts;
  }

  outsidePort(inside: number): number | undefined {
    return this.outsideIp === undefined ? undefined : this.#mappings.get(inside);
  }

  start(): void {
    if (this.#running) return;
    this.state = 'searching';
    this.#running = this.#keepMapping();
  }

  /** Call it when the ports or the computer's network have changed. */
  hurry(): void {
    this.#pause.skip();
  }

  /** Resolves, after the engine has stopped, once the mappings are removed. */
  async whenUnmapped(): Promise<void> {
    await this.#running;
    await this.#unmap([...this.#mappings.keys()]);
  }

  async #keepMapping(): Promise<void> {
    const { stopped, onChange } = this.#parts;
    while (!stopped.aborted) {
      this.state = await this.#mapAll();
      if (this.state !== 'mapped') this.outsideIp = undefined;
      onChange();
      await this.#pause.wait(RENEW_MS, stopped);
    }
  }

  async #mapAll(): Promise<RouterState> {
    const { localIps, ports, stopped } = this.#parts;
    const known = this.#router && localIps().includes(this.#router.localIp) ? this.#router : undefined;
    // A router that has restarted may serve UPnP at another port, so one that is silent is searched for again.
    const isAlive = await known?.outsideIp(stopped).then(
      () => true,
      () => false,
    );
    if (stopped.aborted) return this.state;
    const router = (this.#router = isAlive ? known : await this.#search());
    if (!router) return 'none';
    try {
      const ip = await router.outsideIp(stopped);
      if (!isPublicAddress(ip)) return 'behind-another';
      await this.#unmap([...this.#mappings.keys()].filter((port) => !ports().includes(port)));
      for (const port of ports()) this.#mappings.set(port, await this.#map(router, port));
      this.outsideIp = ip;
      return 'mapped';
    } catch {
      return 'refused';
    }
  }

  async #search(): Promise<Router | undefined> {
    const { findRouter } = await import('./upnp');
    const searches = this.#parts.localIps().map(async (ip) => {
      const router = await findRouter(ip, this.#parts.stopped);
      if (!router) throw new Error(`No router answers at ${ip}.`);
      return router;
    });
    return Promise.any(searches).catch(() => undefined);
  }

  async #map(router: Router, inside: number): Promise<number> {
    const { stopped } = this.#parts;
    for (let tries = 1, outside = this.#mappings.get(inside) ?? inside; ; tries++, outside++) {
      try {
        await router.map(outside, inside, LEASE_SECONDS, stopped).catch((error: unknown) => {
          if (codeOf(error) !== ONLY_ENDLESS_LEASES) throw error;
          return router.map(outside, inside, 0, stopped);
        });
        return outside;
      } catch (error) {
        if (codeOf(error) !== PORT_TAKEN || tries === PORT_TRIES) throw error;
      }
    }
  }

  async #unmap(ports: number[]): Promise<void> {
    const signal = AbortSignal.timeout(UNMAP_MS);
    for (const port of ports) {
      // A mapping that cannot be removed ends with its lease.
      await this.#router?.unmap(this.#mappings.get(port) ?? port, signal).catch(() => undefined);
      this.#mappings.delete(port);
    }
  }
}
