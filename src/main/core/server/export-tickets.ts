import { createReadStream } from 'node:fs';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { EXPORT_PATH } from '#shared/api/routes';
import { FiveleafError } from '#shared/model/errors';
import { newToken } from '#common/http/request-guard';

const VALID_MS = 60_000;

interface Download {
  name: string;
  send(output: Writable): Promise<void>;
}

/** Gives each download a secret address that works once, because a plain link carries no token. */
export class ExportTickets {
  readonly #offered = new Map<string, Download>();

  offer(download: Download, onExpiry?: () => void): string {
    const href = EXPORT_PATH + newToken();
    this.#offered.set(href, download);
    setTimeout(() => this.#offered.delete(href) && onExpiry?.(), VALID_MS).unref();
    return href;
  }

  /** The file is needed until `done`: when it has been sent, or the offer has expired. */
  offerFile(name: string, file: string): { href: string; done: Promise<void> } {
    const { promise: done, resolve } = Promise.withResolvers<void>();
    const send = (output: Writable): Promise<void> => pipeline(createReadStream(file), output).finally(resolve);
    return { href: this.offer({ name, send }, resolve), done };
  }

  take(href: string): Download {
    const download = this.#offered.get(href);
    this.#offered.delete(href);
    if (download) return download;
    throw new FiveleafError('not-found', 'This download has expired. Export it again.');
  }
}
