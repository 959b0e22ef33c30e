import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import { base32upper } from 'multiformats/bases/base32';
import { hashFile } from '#common/disk/hash-file';
import type { PictureCalls } from '#common/decoder-protocol';

const CACHED_DIGESTS = 50_000;
/** The longest side of a thumbnail on 4chan. */
const THUMBNAIL_SIDE = 250;

/** Writes a hash as Mitsuba does: RFC 4648 base32 in capitals, with no padding. */
export function base32(hex: string): string {
  return base32upper.baseEncode(Buffer.from(hex, 'hex'));
}

/** Stored thumbnails are WebP, but clients expect a JPEG from a path that ends in `s.jpg`. */
export async function jpegThumbnail(decoder: PictureCalls, source: string): Promise<Buffer> {
  return Buffer.from(await decoder.jpegThumbnail({ thumbnail: await readFile(source), side: THUMBNAIL_SIDE }));
}

/** Computes and caches the file hashes that the database lacks. An unreadable file gives `undefined`. */
export class FileDigests {
  readonly #cache = new LRUCache<string, Promise<string>>({ max: CACHED_DIGESTS });
  readonly #decoder: PictureCalls;

  constructor(decoder: PictureCalls) {
    this.#decoder = decoder;
  }

  md5(source: string): Promise<string | undefined> {
    return this.#once(source, () => hashFile(source, 'md5', 'base64'));
  }

  /** Hashes the JPEG that is served, not the stored WebP. */
  thumbnailSha256(source: string): Promise<string | undefined> {
    return this.#once(source, async () => base32(hash('sha256', await jpegThumbnail(this.#decoder, source))));
  }

  #once(source: string, compute: () => Promise<string>): Promise<string | undefined> {
    const digest = this.#cache.get(source) ?? compute();
    this.#cache.set(source, digest);
    return digest.catch(() => {
      this.#cache.delete(source);
      return undefined;
    });
  }
}
