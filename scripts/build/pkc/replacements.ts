import type { Plugin } from 'vite';
import { fromRoot } from '../../project.ts';

const NO_HELIA = `export async function createLibp2pJsClientOrUseExistingOne() {
  throw new Error('pkc-js’s own Helia client is not part of Fiveleaf. Give pkc-js a Kubo RPC endpoint instead.');
}`;
const NO_SCRAPER = `export default async function () {
  throw new Error('Fiveleaf does not fetch the links in posts to make thumbnails, since they may lead anywhere.');
}`;

/** The source that replaces each module, keyed by the module's path after `node_modules/`. */
export const REPLACEMENTS: Record<string, string> = {
  // pkc-js always imports its Helia client, which we never use and which brings WebRTC's native module.
  '@pkcprotocol/pkc-js/dist/node/helia/helia-for-pkc.js': NO_HELIA,
  // pkc-js runs AES in JavaScript, and trims a message's padding in quadratic time: minutes for a request full of spaces.
  '@pkcprotocol/pkc-js/dist/node/signer/encryption.js': `export * from ${JSON.stringify(fromRoot('src/main/peer/pkc/patched/encryption.ts'))};`,
  // With `fetchThumbnailUrls` set, a host would fetch any address that a poster names, past our guards.
  'open-graph-scraper/dist/esm/index.js': NO_SCRAPER,
  'probe-image-size/index.js': NO_SCRAPER,
  // This package is an old copy of the whole UnixFS importer, which pkc-js runs for each post that it verifies.
  'typestub-ipfs-only-hash/index.js': `export { cidOfText as of } from ${JSON.stringify(fromRoot('src/main/peer/wire/cid-of-text.ts'))};`,
};

/** Puts code of ours in the place of some modules that pkc-js imports. One that is no longer there fails the build. */
export function pkcReplacements(): Plugin {
  const modules = Object.keys(REPLACEMENTS);
  const unused = new Set(modules);
  return {
    name: 'pkc-replacements',
    enforce: 'pre',
    load: {
      filter: { id: modules.map((module) => new RegExp(`/node_modules/${module.replaceAll('.', '\\.')}$`)) },
      handler(file) {
        const module = modules.find((each) => file.endsWith(each)) ?? '';
        unused.delete(module);
        return REPLACEMENTS[module];
      },
    },
    generateBundle() {
      for (const module of unused) this.error(`pkc-js no longer imports ${module}.`);
    },
  };
}
