import type { Plugin } from 'vite';
import { FAULT_PATCHES } from './faults.ts';
import { KEYED_CHALLENGE_PATCHES } from './keyed-challenges.ts';
import type { Patch } from './patch.ts';
import { SPEED_PATCHES } from './speed.ts';

const PATCHES = [...FAULT_PATCHES, ...SPEED_PATCHES, ...KEYED_CHALLENGE_PATCHES];

/** Mends pkc-js as it is bundled, leaving the installed copy stock. A patch that no longer fits fails the build. */
export function pkcPatches(): Plugin {
  const applied = new Set<Patch>();
  return {
    name: 'pkc-patches',
    enforce: 'pre',
    transform: {
      filter: { id: /@pkcprotocol\/pkc-js\/dist\/node\// },
      handler(original, id) {
        let code = original;
        for (const patch of PATCHES.filter(({ file }) => id.endsWith(file))) {
          if (code.match(patch.find)?.length !== patch.occurrences) continue;
          code = code.replace(patch.find, patch.replacement);
          applied.add(patch);
        }
        return code === original ? null : { code, map: null };
      },
    },
    generateBundle() {
      const missed = PATCHES.find((patch) => !applied.has(patch));
      if (missed) this.error(`The patch to pkc-js’s ${missed.file} no longer fits.`);
    },
  };
}
