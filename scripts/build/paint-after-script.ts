import type { Plugin } from 'vite';

/**
 * Blocks painting until the page's script has chosen the theme. The content security policy allows no inline script
 * that could choose it earlier. Vite rewrites the script tag, and would drop a `blocking` attribute in the source.
 */
export function paintAfterScript(): Plugin {
  return {
    name: 'paint-after-script',
    apply: 'build',
    transformIndexHtml: {
      order: 'post',
      handler: (html) => html.replace('<script type="module"', '$& blocking="render"'),
    },
  };
}
