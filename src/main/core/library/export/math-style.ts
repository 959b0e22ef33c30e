import style from 'katex/dist/katex.min.css?raw';

const FONTS = import.meta.glob('/node_modules/katex/dist/fonts/*.woff2', {
  query: '?inline',
  import: 'default',
  eager: true,
  exhaustive: true,
});

/** KaTeX's style sheet with its fonts inside, since browsers refuse a font file to a page opened from the disk. */
export const MATH_STYLE = style.replace(
  /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
  (_, font: string) => `src:url(${FONTS[`/node_modules/katex/dist/${font}`] ?? ''})`,
);
