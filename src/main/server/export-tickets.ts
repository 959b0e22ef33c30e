import type { Writable } from 'node:stream';
import { EXPORT_PATH } from '#shared/api/routes';
import { FiveleafError } from '#shared/model/errors';
import { newToken } from './request-guard';

const VALID_MS = 60_000;

interface Download {
  name: string;
  send(output: Writable): Promise<void>;
}

/** A download is a plain link, which carries no token. So each has an address of its own, good for one use. */
export class ExportTickets {
  readonly #offered = new Map<string, Download>();

  offer(download: Download): string {
    const href = EXPORT_PATH + newToken();
    this.#offered.set(href, download);
    setTimeout(() => this.#offered.delete(href), VALID_MS).unref();
    return href;
  }

  take(href: string): Download {
    const download = this.#offered.get(href);
    this.#offered.delete(href);
    if (download) return download;
    throw new FiveleafError('not-found', 'This download has expired. Export it again.');
  }
}
