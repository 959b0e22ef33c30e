import http from 'node:http';
import type { Plugin } from 'vite';

const ID = '\0http';
const FROM_UNDICI = ['WebSocket', 'CloseEvent', 'MessageEvent'];

/** Importing `node:http` reads all its exports, and three of those load undici: a tenth of the core's start. */
export function httpWithoutUndici(): Plugin {
  const names = Object.keys(http).filter((name) => !FROM_UNDICI.includes(name));
  return {
    name: 'http-without-undici',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^(node:)?http$/ },
      handler: (_id, _importer, { kind }) => (kind === 'require-call' ? null : ID),
    },
    load: {
      filter: { id: new RegExp(`^${ID}$`) },
      handler: () => `const http = process.getBuiltinModule('node:http');
        export default http;
        export const { ${names.join(', ')} } = http;`,
    },
  };
}
