import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { FAULT_PATCHES } from './faults.ts';
import { keyedChallenges } from './keyed-challenges.ts';
import type { Patch } from './patch.ts';
import { SPEED_PATCHES } from './speed.ts';

/** The patches, by the names under which docs/reference/pkc-js.md lists them. Some consist of several edits. */
export const NAMED_PATCHES: Record<string, Patch | Patch[]> = { ...FAULT_PATCHES, ...SPEED_PATCHES, keyedChallenges };
const PATCHES = Object.values(NAMED_PATCHES).flat();

/**
 * Patches pkc-js as the build or a unit test loads it, leaving the installed copy stock. A patch that no longer fits
 * fails the build.
 */
export function pkcPatches(): Plugin {
  const applied = new Set<Patch>();
  return {
    name: 'pkc-patches',
    enforce: 'pre',
    // Not `transform`: Vite would then read the files itself, and warn of each one's broken source map.
    load: {
      filter: { id: /@pkcprotocol\/pkc-js\/dist\/node\/.*\.js$/ },
      handler(id) {
        let code = readFileSync(id, 'utf8');
        for (const patch of PATCHES.filter(({ file }) => id.endsWith(file))) {
          if (code.match(patch.find)?.length !== patch.occurrences) continue;
          code = code.replace(patch.find, patch.replacement);
          applied.add(patch);
        }
        return code;
      },
    },
    generateBundle() {
      const missed = PATCHES.find((patch) => !applied.has(patch));
      if (missed) this.error(`The patch to pkc-js’s ${missed.file} no longer fits.`);
    },
  };
}
