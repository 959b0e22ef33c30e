import { isBuiltin } from 'node:module';
import path from 'node:path';

interface Import {
  /** The importing file, from the project's root. */
  from: string;
  /** A path from the project's root for our own modules; otherwise the name as written. */
  to: string;
  inTest: boolean;
}

interface Boundary {
  crossedBy(edge: Import): boolean;
  message: string;
}

const within = (file: string, folder: string): boolean => file === folder || file.startsWith(`${folder}/`);
const layerOf = (file: string): string | undefined => /^src\/([^/]+)/.exec(file)?.[1];

const PORTABLE_PACKAGES = ['zod', 'katex', 'highlight.js'];

const BOUNDARIES: Boundary[] = [
  {
    crossedBy: ({ from, to }) => ![undefined, 'shared', layerOf(from)].includes(layerOf(to)),
    message: 'Imports point inward: main, preload and renderer may import shared, and never each other.',
  },
  {
    crossedBy: ({ from, to, inTest }) => layerOf(from) !== 'main' && isBuiltin(to) && !inTest,
    message: 'Only src/main runs in Node.',
  },
  {
    crossedBy: ({ from, to, inTest }) =>
      layerOf(from) === 'shared' &&
      !layerOf(to) &&
      !isBuiltin(to) &&
      !PORTABLE_PACKAGES.some((name) => within(to, name)) &&
      !inTest,
    message: 'src/shared runs anywhere, so it imports only packages that do too.',
  },
  {
    crossedBy: ({ from, to }) => within(to, 'electron') && !within(from, 'src/main/desktop'),
    message: 'Only src/main/desktop imports electron.',
  },
  {
    crossedBy: ({ from, to, inTest }) =>
      within(to, '@pkcprotocol/pkc-js') && !within(from, 'src/main/peer/pkc') && !inTest,
    message: 'Only src/main/peer/pkc imports pkc-js.',
  },
  {
    crossedBy: ({ from, to }) =>
      within(to, 'src/main/peer') && to !== 'src/main/peer/protocol' && !within(from, 'src/main/peer'),
    message: 'The peer is another process: from outside it, import only peer/protocol.',
  },
];

/** The stand-in judges Fiveleaf and pkc-js, so it may share no code with either. */
const STAND_IN: Boundary = {
  crossedBy: ({ to }) =>
    ['src', 'out', 'scripts', 'e2e', 'node_modules', '@pkcprotocol', '@bitsocial'].some((folder) =>
      within(to, folder),
    ) && !['e2e/today', 'e2e/support/services', 'scripts/test-namespace'].some((allowed) => within(to, allowed)),
  message: 'e2e/today is independent: it imports neither src nor pkc-js, and of other test code only where to listen.',
};

function resolve(from: string, specifier: string): string {
  if (specifier.startsWith('#shared/')) return path.posix.join('src', specifier.slice(1));
  if (!specifier.startsWith('.')) return specifier;
  return path.posix.join(path.posix.dirname(from), specifier).replace(/\.[jt]sx?$/, '');
}

/** The rule that an import breaks, if any. `from` is a path from the project's root. */
export function brokenBoundary(from: string, specifier: string): string | undefined {
  const boundaries = within(from, 'e2e/today') ? [STAND_IN] : layerOf(from) ? BOUNDARIES : [];
  const edge = { from, to: resolve(from, specifier), inTest: /\.test\.tsx?$/.test(from) };
  return boundaries.find((boundary) => boundary.crossedBy(edge))?.message;
}
