import { fileURLToPath } from 'node:url';

export function fromRoot(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export const alias = { '#shared': fromRoot('src/shared') };

/** jsonc-parser's main file cannot be bundled, and its other one cannot be run unbundled. */
export const bundlingAlias = { ...alias, 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' };

/** Each bundle comes with the licences of the packages that went into it. */
export const license = { fileName: 'THIRD-PARTY-LICENSES.md' };
