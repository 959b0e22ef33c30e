import { FiveleafError, type Problem } from '#shared/model/errors';
import { useConnection } from './core';
import { storedToken } from './token';

/** Sends a file to the core. `whenLost` is the error message for a request that gets no response. */
export async function transfer(
  path: string,
  init: RequestInit,
  whenLost = 'The file did not get through to Fiveleaf’s core.',
): Promise<Response> {
  // Another program may have the port of a lost core, and must get neither the token nor the file.
  if (useConnection.getState().state === 'lost') throw new FiveleafError('unreachable', whenLost);
  const headers = { authorization: `Bearer ${storedToken() ?? ''}` };
  const response = await fetch(path, { ...init, headers }).catch((cause: unknown) => {
    throw new FiveleafError('unreachable', whenLost, { cause });
  });
  if (response.ok) return response;
  const { code, message } = (await response.json()) as Problem;
  throw new FiveleafError(code, message);
}

export function startDownload(href: string, name: string): void {
  Object.assign(document.createElement('a'), { href, download: name }).click();
}
