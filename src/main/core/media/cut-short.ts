import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { TruncatedFile } from './formats/containers/container';
import { openContainer } from './formats/open-container';

/** No format's last marker is longer, so a picture that lacks no more has all its pixels. */
const MARKER_BYTES = 12;

/** Tells a download that is only the start of a file from a whole copy that is shorter than its post states. */
export class CutFinder {
  readonly #refused = new LRUCache<string, true>({ max: 1_000 });

  /** A body `isFramed` if it came with a length, so that the host has sent all that it meant to. */
  async isCutShort(bytes: Uint8Array, statedBytes: number, isFramed: boolean): Promise<boolean> {
    if (bytes.length + (isFramed ? MARKER_BYTES : 0) >= statedBytes) return false;
    if (!(await seemsCut(bytes, isFramed))) return false;
    if (!isFramed) return true;
    // A site's cache may hold half a file for a while. If a later try gets the same bytes, they are all that there is.
    const name = hash('sha256', bytes);
    if (this.#refused.has(name)) return false;
    this.#refused.set(name, true);
    return true;
  }
}

/** A shorter file need not be cut, since a site's cache may have recompressed it. */
async function seemsCut(bytes: Uint8Array, isFramed: boolean): Promise<boolean> {
  try {
    const { endsEarly = false, facts } = await openContainer(bytes);
    // Most sound formats have no end to look for, so a cut one seems whole.
    return endsEarly || (!isFramed && facts.kind === 'audio');
  } catch (error) {
    return !isFramed || error instanceof TruncatedFile;
  }
}
