import type { Cursor } from './cursor';
import type { TexNode } from './tree';

/** What the formulas of one post share, and the translation of what a command holds. */
export interface Translator {
  math(nodes: readonly TexNode[]): string;
  text(nodes: readonly TexNode[]): string;
  /** Translates a macro's body, in which `#1` is a parameter and other definitions do not yet count. */
  body(nodes: readonly TexNode[]): string;
  /** Notes that `tex` defines a command, and returns it. */
  define(name: string, tex: string): string;
  isDefined(name: string): boolean;
  readonly colours: Map<string, string>;
  /** Each `\label`'s `\tag`. */
  readonly tags: Map<string, string>;
}

/** Reads a command's arguments, and gives KaTeX's way to write it. `before` is the TeX to its left in its group. */
export type Rewrite = (cursor: Cursor, translator: Translator, before: string[]) => string;
