import { TruncatedFile } from './formats/containers/container';
import { openContainer } from './formats/open-container';

/**
 * Whether a body that ended without a fault is only the start of a file of `statedBytes`. A shorter file need not be
 * cut, since a site's cache may have recompressed it.
 */
export async function isCutShort(bytes: Uint8Array, statedBytes: number, isFramed: boolean): Promise<boolean> {
  if (bytes.length >= statedBytes) return false;
  try {
    const { endsEarly = false, facts } = await openContainer(bytes);
    // Most sound formats have no end to look for, so a cut one seems whole.
    return endsEarly || (!isFramed && facts.kind === 'audio');
  } catch (error) {
    return !isFramed || error instanceof TruncatedFile;
  }
}
