import type { Plugin } from 'vite';

const REPLACEMENT = `
export async function createLibp2pJsClientOrUseExistingOne() {
  throw new Error('pkc-js’s own Helia client is not part of Fiveleaf. Give pkc-js a Kubo RPC endpoint instead.');
}`;

/** pkc-js always imports a Helia client that Fiveleaf never uses, and with it WebRTC's native module. */
export function withoutPkcHelia(): Plugin {
  return {
    name: 'without-pkc-helia',
    enforce: 'pre',
    load: {
      filter: { id: /@pkcprotocol\/pkc-js\/dist\/node\/helia\/helia-for-pkc\.js$/ },
      handler: () => REPLACEMENT,
    },
  };
}
