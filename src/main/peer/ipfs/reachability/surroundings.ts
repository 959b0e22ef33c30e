import { networkInterfaces } from 'node:os';
import { isDeepStrictEqual } from 'node:util';

/** Timers stand still while a computer sleeps, so a longer gap between two looks at the clock is taken for sleep. */
const SLEEP_MS = 30_000;

function interfaceIps(): string[] {
  try {
    return Object.values(networkInterfaces())
      .flatMap((addresses = []) => addresses)
      .flatMap(({ address, internal }) => (internal || /^(?:fe80:|169\.254\.)/.test(address) ? [] : address));
  } catch {
    // Some sandboxes forbid listing the interfaces.
    return [];
  }
}

/** Notices when the computer has slept, or has other addresses. It has to be asked every few seconds. */
export class Surroundings {
  /** The IP addresses of the computer's interfaces, without loopback and link-local ones. */
  ips = interfaceIps();
  #lookedAt = Date.now();

  haveChanged(): boolean {
    const [before, hasSlept] = [this.ips, Math.abs(Date.now() - this.#lookedAt) > SLEEP_MS];
    [this.ips, this.#lookedAt] = [interfaceIps(), Date.now()];
    return hasSlept || !isDeepStrictEqual(before.toSorted(), this.ips.toSorted());
  }
}
