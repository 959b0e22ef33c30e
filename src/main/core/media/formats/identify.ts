import type { MediaFacts } from './containers/container';
import { openContainer } from './open-container';

export type { MediaFacts };

/**
 * Says what a file is from its content, decoding nothing. The size is as displayed, after any rotation.
 * Throws `unsupported` or `too-large`.
 */
export async function identifyMedia(bytes: Uint8Array): Promise<MediaFacts> {
  return (await openContainer(bytes)).facts;
}
