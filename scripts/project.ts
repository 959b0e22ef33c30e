import { fileURLToPath } from 'node:url';

export function fromRoot(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export const alias = { '#shared': fromRoot('src/shared') };
