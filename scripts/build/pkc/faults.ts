import { DISK_FULL } from '../../../src/shared/model/disk-faults.ts';
import { type Patch } from './patch.ts';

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
  listenBeforeAsking,
  storeAliasWithPost,
  giveUpOnFullDisk,
};
