import { isBuiltin } from 'node:module';
import path from 'node:path';
import { resolveImport } from './resolve-import.ts';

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
const processOf = (file: string): string | undefined => /^src\/main\/([^/]+)/.exec(file)?.[1];

const PORTABLE_PACKAGES = ['zod', 'katex', 'highlight.js', 'parse5'];
const DECODER = 'src/main/decoder';
const PKC = 'src/main/peer/pkc';
/** The peer's folders, from the lowest layer up. */
const PEER_LAYERS = ['ipfs', 'wire', 'reading', 'seeding', 'posting', 'rpc', 'pkc', 'hosting', 'manager'];
const peerLayerOf = (file: string): number => PEER_LAYERS.findIndex((name) => within(file, `src/main/peer/${name}`));

function onlyIn(folder: string, name: string): Boundary {
  return {
    crossedBy: ({ from, to, inTest }) => within(to, name) && !within(from, folder) && !inTest,
    message: `Only ${folder} imports ${name}.`,
  };
}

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
    crossedBy: ({ from, to }) =>
      ![undefined, 'common', processOf(from)].includes(processOf(to)) &&
      // `fiveleaf serve` and offline reads run the core in their own process.
      !(from === 'src/main/cli/commands/serve.ts' && to === 'src/main/core/serve') &&
      !(from === 'src/main/cli/session.ts' && to === 'src/main/core/brief'),
    message: 'Each folder of src/main is a process: it imports common and shared, and never another.',
  },
  {
    crossedBy: ({ from, to }) => to === 'src/main/core/services' && path.posix.dirname(from) !== 'src/main/core',
    message: 'Only the core’s wiring knows all of its services. Ask for the parts that you use.',
  },
  {
    crossedBy: ({ from, to }) => within(to, 'src/main/core/server') && /^src\/main\/core\/(?!server\/).*\//.test(from),
    message: 'The core’s server calls its features, and no feature imports the server.',
  },
  {
    crossedBy: ({ from, to, inTest }) => to.startsWith(`${PKC}/`) && !within(from, PKC) && !inTest,
    message: 'pkc-js is behind one seam: import only what peer/pkc/index.ts exports.',
  },
  {
    crossedBy: ({ from, to, inTest }) => peerLayerOf(from) >= 0 && peerLayerOf(to) > peerLayerOf(from) && !inTest,
    message: `A folder of the peer imports only those before it: ${PEER_LAYERS.join(', ')}.`,
  },
  {
    crossedBy: ({ to, inTest }) => ['e2e', 'scripts', 'bench'].some((folder) => within(to, folder)) && !inTest,
    message: 'Only a test imports test helpers and scripts.',
  },
  {
    crossedBy: ({ from, to }) =>
      within(to, 'electron') && !within(from, 'src/main/desktop') && layerOf(from) !== 'preload',
    message: 'Only src/main/desktop imports electron, apart from the preload.',
  },
  {
    crossedBy: ({ from, to }) => layerOf(from) === 'preload' && !layerOf(to) && to !== 'electron',
    message: 'The preload can reach the shell, so it bundles no package.',
  },
  onlyIn(PKC, '@pkcprotocol/pkc-js'),
  {
    crossedBy: ({ from, to, inTest }) =>
      to === 'sharp' && !within(from, DECODER) && from !== 'src/main/common/pictures/draw-svg.ts' && !inTest,
    message: `Only ${DECODER} imports sharp, apart from the code that renders Fiveleaf’s own drawings.`,
  },
  onlyIn(DECODER, '@imagemagick/magick-wasm'),
];

/** The stand-in network (e2e/today) checks Fiveleaf and pkc-js, so it may share no code with either. */
const STAND_IN: Boundary = {
  crossedBy: ({ to }) =>
    ['src', 'out', 'scripts', 'e2e', 'node_modules', '@pkcprotocol', '@bitsocial'].some((folder) =>
      within(to, folder),
    ) && !['e2e/today', 'e2e/support/services', 'scripts/test-namespace'].some((allowed) => within(to, allowed)),
  message: 'e2e/today is independent: it imports neither src nor pkc-js, and of other test code only where to listen.',
};

/** The rule that an import breaks, if any. `from` is a path from the project's root. */
export function brokenBoundary(from: string, specifier: string): string | undefined {
  const boundaries = within(from, 'e2e/today') ? [STAND_IN] : layerOf(from) ? BOUNDARIES : [];
  const edge = { from, to: resolveImport(from, specifier), inTest: /\.test\.tsx?$/.test(from) };
  return boundaries.find((boundary) => boundary.crossedBy(edge))?.message;
}
