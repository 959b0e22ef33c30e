import type { Plugin } from 'vite';

interface Patch {
  /** Under pkc-js's `dist/node`. */
  file: string;
  find: RegExp;
  occurrences: number;
  replacement: string;
}

/**
 * When the replies to a reply outgrow one page, the host rebuilds that reply's update without its links to the other
 * pages. The signature no longer fits, and the board never publishes again. Any poster could bring that about.
 */
const keepNestedPageLinks: Patch = {
  file: 'runtime/node/community/db-handler.js',
  find: /if \(resolvedReplies\)\s+return \{ \.\.\.rest, replies: resolvedReplies \};/g,
  occurrences: 2,
  replacement: `if (resolvedReplies) {
    const { best, ...otherSorts } = dbReplies;
    if (!best.allPageCids?.length) return { ...rest, replies: resolvedReplies };
    const pageCids = Object.fromEntries(Object.entries(otherSorts).map(([sort, entry]) => [sort, entry.allPageCids[0]]));
    const pages = { best: { ...resolvedReplies.pages.best, nextCid: best.allPageCids[0] } };
    return { ...rest, replies: { pages, pageCids } };
  }`,
};

const PATCHES = [keepNestedPageLinks];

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
          code = code.replace(patch.find, () => patch.replacement);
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
