import { accessSync, constants, mkdirSync } from 'node:fs';
import { diskFaultOf } from '#shared/model/disk-faults';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { Home } from './home';

export function unusableFolder({ root }: Home, error: unknown): FiveleafError {
  const fault = diskFaultOf(error);
  const cause = fault ? `${fault.cause}. ${fault.remedy}` : `${messageOf(error)}.`;
  return new FiveleafError('internal', `The data folder ${root} cannot be used: ${cause}`);
}

/** Makes the data folder, or one inside it, and throws unless it can be written to. */
export function prepareFolder(home: Home, folder: string = home.root): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw unusableFolder(home, error);
  }
}
