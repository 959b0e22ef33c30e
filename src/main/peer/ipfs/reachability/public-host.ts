import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { isPublicAddress } from '#common/http/public-address';

const LOOK_UP_EVERY_MS = 15_000;

/** What the setting `publicHost` leads to. */
export class PublicHost {
  /** Its public IP addresses. After a lookup that timed out, those of the last one stay. */
  ips: string[];
  /** Whether DNS has said that there is no such name. */
  isUnknown = false;
  /** Empty if the setting is empty or an IP address. */
  readonly name: string;
  #dueAt = 0;

  constructor(setting: string) {
    [this.name, this.ips] = isIP(setting) ? ['', [setting]] : [setting, []];
  }

  async lookUpIfDue(): Promise<void> {
    if (!this.name || performance.now() < this.#dueAt) return;
    this.#dueAt = Infinity;
    try {
      const found = await lookup(this.name, { all: true });
      this.ips = found
        .map(({ address }) => address)
        .filter(isPublicAddress)
        .toSorted();
      this.isUnknown = false;
    } catch (error) {
      if (error instanceof Error && 'code' in error && error.code === 'ENOTFOUND')
        [this.ips, this.isUnknown] = [[], true];
    }
    this.#dueAt = performance.now() + LOOK_UP_EVERY_MS;
  }
}
