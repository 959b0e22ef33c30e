import { hash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { hashFile } from '#common/disk/hash-file';
import { Recent } from './recent';

const REMEMBERED = 50_000;
const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
/** The most that 4chan's have. */
const THUMBNAIL_SIDE = 250;

/** A hash as Mitsuba writes it, with no padding. */
export function base32(hex: string): string {
  const bits = [...Buffer.from(hex, 'hex')].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return bits.replace(/.{1,5}/g, (group) => BASE32.charAt(parseInt(group.padEnd(5, '0'), 2)));
}

/** Ours are WebP, and clients take what is called `s.jpg` at its word. */
export async function jpegThumbnail(source: string): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  return sharp(await readFile(source))
    .resize(THUMBNAIL_SIDE, THUMBNAIL_SIDE, { fit: 'inside', withoutEnlargement: true })
    .flatten({ background: '#fff' })
    .jpeg()
    .toBuffer();
}

/** The hashes that are not stored, and so take reading a file. One that cannot be read has none. */
export class FileDigests {
  readonly #recent = new Recent<Promise<string>>(REMEMBERED);

  md5(source: string): Promise<string | undefined> {
    return this.#once(source, () => hashFile(source, 'md5', 'base64'));
  }

  /** Of the thumbnail as it is served. */
  thumbnailSha256(source: string): Promise<string | undefined> {
    return this.#once(source, async () => base32(hash('sha256', await jpegThumbnail(source))));
  }

  #once(source: string, digest: () => Promise<string>): Promise<string | undefined> {
    return this.#recent.get(source, digest).catch(() => {
      this.#recent.forget(source);
      return undefined;
    });
  }
}
