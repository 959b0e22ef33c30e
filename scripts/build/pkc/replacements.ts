import type { Plugin } from 'vite';
import { fromRoot } from '../../project.ts';

const NO_HELIA = `export async function createLibp2pJsClientOrUseExistingOne() {
  throw new Error('pkc-js’s own Helia client is not part of Fiveleaf. Give pkc-js a Kubo RPC endpoint instead.');
}`;
const NO_SCRAPER = `export default async function () {
  throw new Error('Fiveleaf does not fetch the links in posts to make thumbnails, since they may lead anywhere.');
}`;

const REPLACEMENTS: [RegExp, string][] = [
  // It is always imported and never used, and brings WebRTC's native module.
  [/@pkcprotocol\/pkc-js\/dist\/node\/helia\/helia-for-pkc\.js$/, NO_HELIA],
  // With `fetchThumbnailUrls` set, a host would fetch any address that a poster names, past our guards.
  [/node_modules\/open-graph-scraper\/dist\/\w+\/index\.js$/, NO_SCRAPER],
  [/node_modules\/probe-image-size\/index\.js$/, NO_SCRAPER],
  // An old copy of the whole UnixFS importer, which is run for each post that is verified.
  [
    /node_modules\/typestub-ipfs-only-hash\/index\.js$/,
    `export { cidOfText as of } from ${JSON.stringify(fromRoot('src/main/peer/wire/cid-of-text.ts'))};`,
  ],
];

/** Puts code of ours in the place of some modules that pkc-js imports. One that is no longer there fails the build. */
export function pkcReplacements(): Plugin {
  const unused = new Set(REPLACEMENTS);
  return {
    name: 'pkc-replacements',
    enforce: 'pre',
    load: {
      filter: { id: REPLACEMENTS.map(([id]) => id) },
      handler(file) {
        const found = REPLACEMENTS.find(([id]) => id.test(file));
        if (found) unused.delete(found);
        return found?.[1];
      },
    },
    generateBundle() {
      for (const [id] of unused) this.error(`pkc-js no longer imports ${id.source}.`);
    },
  };
}
