import type { Plugin } from 'vite';
import { fromRoot } from '../project.ts';
import { KEYED_CHALLENGE_PATCHES } from './keyed-challenge-patches.ts';

export interface Patch {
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

/** A host signs and verifies every post of a thread again and again, and spends most of its time on that. */
const signNatively: Patch = {
  file: 'signer/signatures.js',
  find: /import \{ ed25519 \} from "@noble\/curves\/ed25519\.js";/g,
  occurrences: 1,
  replacement: `import { ed25519 as portableEd25519 } from '@noble/curves/ed25519.js';
    import { withNativeCrypto } from ${JSON.stringify(fromRoot('src/main/peer/pkc/native-ed25519.ts'))};
    const ed25519 = withNativeCrypto(portableEd25519);`,
};

/** It compiles the same queries anew for each post that it publishes. None of them is given a mode or a binding. */
const reuseStatements: Patch = {
  file: 'runtime/node/community/db-handler.js',
  find: /this\._db = new Database\(dbFilePath, .*\);/g,
  occurrences: 1,
  replacement: `$&
    const prepare = this._db.prepare.bind(this._db);
    const statements = new Map();
    this._db.prepare = (sql) => {
      if (statements.size > 300) statements.clear();
      if (!statements.has(sql)) statements.set(sql, prepare(sql));
      return statements.get(sql);
    };`,
};

/** A busy board would publish every 100 ms, with next to no time left for taking posts. See `PublishPace`. */
const askBeforePublishing: Patch = {
  file: 'runtime/node/community/local-community.js',
  find: /if \(this\._communityUpdateTrigger \|\| shouldStopPublishLoop\(\)/g,
  occurrences: 1,
  replacement: 'if ((this._communityUpdateTrigger && this._isPublishDue(doneWithLoopTime)) || shouldStopPublishLoop()',
};

/** A host listens for an answer only once its node has confirmed sending the challenge, and drops one that comes sooner. */
const listenBeforeAsking: Patch = {
  file: 'runtime/node/community/local-community.js',
  find: /(await this\._publishChallenges\(.*\);)(\s+const challengeAnswerPromise = .*\s+this\._challengeAnswerPromises\.set\(.*)/g,
  occurrences: 1,
  replacement: '$2\n$1',
};

const PATCHES = [
  keepNestedPageLinks,
  signNatively,
  reuseStatements,
  askBeforePublishing,
  listenBeforeAsking,
  ...KEYED_CHALLENGE_PATCHES,
];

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
