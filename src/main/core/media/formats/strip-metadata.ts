import { FiveleafError } from '#shared/model/errors';
import type { MediaFacts } from './identify';
import { openContainer } from './open-container';

/**
 * A copy of the file without what could tell who made it, where or when. Pixels and samples are copied as they are,
 * and orientation, colour profile and animation stay. A file that cannot be cleaned throws `unsupported`.
 */
export async function stripMetadata(bytes: Uint8Array, facts: MediaFacts): Promise<Uint8Array> {
  const container = await openContainer(bytes);
  if (container.facts.mime !== facts.mime) {
    throw new FiveleafError('unsupported', `This file is ${container.facts.mime}, not ${facts.mime}.`);
  }
  return container.strip();
}
