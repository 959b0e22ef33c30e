import { EXPORT_PATH } from '#shared/api/routes';
import { FiveleafError } from '#shared/model/errors';
import type { PreparedZip } from '../archive/export';
import { newToken } from './request-guard';

const VALID_MS = 60_000;

/** A download is a plain link, which carries no token. So each has an address of its own, good for one use. */
export class ExportTickets {
  readonly #offered = new Map<string, PreparedZip>();

  offer(zip: PreparedZip): string {
    const href = EXPORT_PATH + newToken();
    this.#offered.set(href, zip);
    setTimeout(() => this.#offered.delete(href), VALID_MS).unref();
    return href;
  }

  take(href: string): PreparedZip {
    const zip = this.#offered.get(href);
    this.#offered.delete(href);
    if (zip) return zip;
    throw new FiveleafError('not-found', 'This download has expired. Export the thread again.');
  }
}
