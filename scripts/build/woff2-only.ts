import type { Plugin } from 'vite';

const OLDER_FORMAT = /,url\([^)]+\) format\("(?:woff|truetype)"\)/g;

/** KaTeX names each font in three formats. The page only ever loads the first, and the core serves no other. */
export function woff2Only(): Plugin {
  return {
    name: 'woff2-only',
    enforce: 'pre',
    transform: (code, id) => (id.endsWith('/katex.min.css') ? code.replace(OLDER_FORMAT, '') : undefined),
  };
}
