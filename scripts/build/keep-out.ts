import type { Plugin } from 'vite';

/** Fails the build if one of the entries could load one of the packages, even lazily. They take seconds to import. */
export function keepOut(entries: string[], packages: string[]): Plugin {
  return {
    name: 'keep-out',
    generateBundle(_options, bundle) {
      for (const entry of entries) {
        // Iterating a set also visits what is added meanwhile.
        const reachable = new Set([`${entry}.js`]);
        for (const file of reachable) {
          const chunk = bundle[file];
          if (chunk?.type !== 'chunk') continue;
          const found = packages.find((name) => chunk.moduleIds.some((id) => id.includes(`/node_modules/${name}/`)));
          if (found) this.error(`${entry}.js must not load ${found}, but does through ${file}.`);
          for (const imported of [...chunk.imports, ...chunk.dynamicImports]) reachable.add(imported);
        }
      }
    },
  };
}
