import { fileURLToPath } from 'node:url';

export function fromRoot(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

/** Also in tsconfig.base.json. */
export const ALIASED_FOLDERS: Record<string, string> = {
  '#shared': 'src/shared',
  '#common': 'src/main/common',
  '#support': 'e2e/support',
};

export const alias = Object.fromEntries(
  Object.entries(ALIASED_FOLDERS).map(([name, folder]) => [name, fromRoot(folder)]),
);

/** jsonc-parser's main file cannot be bundled, and its other one cannot be run unbundled. */
export const bundlingAlias = { ...alias, 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' };

/** Each bundle comes with the licences of the packages that went into it. */
export const license = { fileName: 'THIRD-PARTY-LICENSES.md' };
