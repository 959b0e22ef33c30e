import { FiveleafError } from '#shared/model/errors';
import type { Container } from './containers/container';
import { openContainer } from './open-container';

/**
 * A copy of the file without what could tell who made it, where or when. Pixels and samples are copied as they are,
 * and orientation, colours and animation stay. A file that cannot be cleaned throws `unsupported`.
 */
export async function stripMetadata(bytes: Uint8Array): Promise<Uint8Array> {
  return stripContainer(await openContainer(bytes));
}

export function stripContainer({ facts, strip }: Container): Uint8Array {
  if (strip) return strip();
  const format = facts.extension.toUpperCase();
  throw new FiveleafError('unsupported', `This ${format} file cannot be cleaned as it is: it must be converted first.`);
}
