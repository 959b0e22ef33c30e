import type { Plugin } from 'vite';

const READ_MANIFEST = "req('../../package.json')";

/** UPnP's discovery library reads its own `package.json` at run time, which is not beside a bundle. */
export function ssdpWithoutManifest(): Plugin {
  return {
    name: 'ssdp-without-manifest',
    enforce: 'pre',
    transform: {
      filter: { id: /@achingbrain\/ssdp\/dist\/src\/ssdp\.js$/ },
      handler(code) {
        if (!code.includes(READ_MANIFEST)) this.error('The patch to ssdp no longer fits.');
        return { code: code.replace(READ_MANIFEST, "{ name: 'ssdp', version: '1' }"), map: null };
      },
    },
  };
}
