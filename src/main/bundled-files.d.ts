// What the bundler puts into the programs.

declare module '*?raw' {
  const text: string;
  export default text;
}

interface ImportMeta {
  /** Each matching file as a `data:` URL, by its path. */
  glob(
    pattern: string,
    options: { query: '?inline'; import: 'default'; eager: true; exhaustive: true },
  ): Record<string, string>;
}
