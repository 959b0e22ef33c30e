import { DISK_FULL } from '../../../src/shared/model/disk-faults.ts';
import { importOwn, type Patch } from './patch.ts';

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

/**
 * When a thread's replies outgrow one page, the host rebuilds its update for the thread list with a link that it never
 * signed: the second page of the preloaded sort, given as the first. A reader that checks the update refuses the board.
 */
const keepThreadUpdatesAsSigned: Patch = {
  file: 'runtime/node/community/db-handler.js',
  find: /if \((sortEntry\?\.allPageCids\?\.\[0\]\) \{\s+resolvedPageCids)/g,
  occurrences: 1,
  replacement: 'if (!sortEntry?.commentCids && $1',
};

/**
 * A host listens for an answer only once its node has confirmed sending the challenge, and drops one that comes sooner.
 */
const listenBeforeAsking: Patch = {
  file: 'runtime/node/community/local-community.js',
  find: /(await this\._publishChallenges\(.*\);)(\s+const challengeAnswerPromise = .*\s+this\._challengeAnswerPromises\.set\(.*)/g,
  occurrences: 1,
  replacement: '$2\n$1',
};

/**
 * A board that stops unsubscribes from its topic first, and a round of publishing that is under way subscribes again.
 * At its next start the board then finds the topic taken, does not subscribe, and hears no post.
 */
const unsubscribeLast: Patch = {
  file: 'runtime/node/community/local-community.js',
  find: /(try \{\s+await this\._clientsManager\.pubsubUnsubscribe\([^]{0,300}?\}\s+)if \(this\._publishLoopPromise\) \{[^]*?(?=try \{\s+await this\._unpinStaleCids)/g,
  occurrences: 1,
  replacement: '$&$1',
};

/**
 * pkc-js trims a message's padding in quadratic time, so one request that is full of spaces would stop a host for
 * minutes.
 */
const trimPaddingInOnePass: Patch = {
  file: 'signer/encryption.js',
  find: /decrypted = decrypted\.replace\(\/ \*\$\/, ""\);\s+return decrypted;\s+\};/g,
  occurrences: 1,
  replacement: `return withoutPadding(decrypted); };
    ${importOwn('{ withoutPadding }', 'pkc/patched/padding')}`,
};

/**
 * pkc-js stores a post and its alias one after the other. If the disk fills up in between, the post stays but is
 * reported as refused, so its author sends it again and can never delete the first. These two edits put both writes in
 * one transaction.
 */
const storeAliasWithPost: Patch[] = [
  {
    file: 'runtime/node/community/local-community.js',
    find: /(anonymity \? originalCommentSignatureEncoded : undefined)\s+\}\);\s+(if \(anonymity\)[^]*?\]\);)/g,
    occurrences: 1,
    replacement: '$1, alongside: (storedComment) => { $2 } });',
  },
  {
    file: 'runtime/node/community/local-community.js',
    find: /this\._dbHandler\.insertComments\(\[commentRow\]\);/g,
    occurrences: 1,
    replacement: '$& arguments[0].alongside?.(commentRow);',
  },
];

/**
 * pkc-js tries a failed call to its engine again for 14 seconds. A poster gives up after 15, and so often would not
 * learn that the host's disk is full.
 */
const giveUpOnFullDisk: Patch = {
  file: 'dist/node/util.js',
  find: /if \(operation\.retry\(error\)\)/g,
  occurrences: 6,
  replacement: `if (!String(error).includes(${JSON.stringify(DISK_FULL.cause)}) && operation.retry(error))`,
};

export const FAULT_PATCHES = {
  keepNestedPageLinks,
  keepThreadUpdatesAsSigned,
  listenBeforeAsking,
  unsubscribeLast,
  trimPaddingInOnePass,
  storeAliasWithPost,
  giveUpOnFullDisk,
};
