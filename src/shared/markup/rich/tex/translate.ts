import { COLOURS } from './colours';
import { COMMANDS } from './commands';
import { Cursor } from './cursor';
import { DEFINITIONS } from './definitions';
import { environmentEdge, translateEnvironment } from './environments';
import type { Translator } from './rewrite';
import { joinTex, parseTex, sourceOf, splitAt, type TexNode } from './tree';

const REWRITES = new Map(Object.entries({ ...COMMANDS, ...COLOURS, ...DEFINITIONS }));
/** Characters that TeX reserves and MathJax shows, delimiters typed inside the tags, and a phone's curly quotes. */
const IN_MATH = new Map(
  Object.entries({
    '%': '\\%',
    $: '\\$',
    '#': '\\#',
    '\\(': '',
    '\\)': '',
    '\\[': '',
    '\\]': '',
    '’': "'",
    '′': "'",
    '″': "''",
    '”': "''",
    '‴': "'''",
    '‘': '\\text{‘}',
    '“': '\\text{“}',
    '–': '-',
    '—': '-',
  }),
);
const IN_TEXT = new Map(
  Object.entries({ '%': '\\%', $: '\\$', '#': '\\#', '&': '\\&', _: '\\_', '^': '\\textasciicircum{}' }),
);
/** Commands of one argument that MathJax, unlike KaTeX, takes as a script without braces, as in `x^\hat{a}`. */
const NEEDS_BRACES =
  /^\\(?:sqrt|hat|bar|vec|dot|ddot|tilde|wide(?:hat|tilde)|(?:over|under)line|operatorname|boldsymbol|bm|pmb|mathop|ce|unicode)$/;
const OPERATOR =
  /^\\(?:max|min|sup|inf|lim|log|ln|exp|sin|cos|tan|det|dim|deg|gcd|ker|arg|sum|prod|int|neq?|notin|[lc]?dots)$/;
/** Every reference repeats its tag, so a long one could multiply a formula's size. */
const LONGEST_TAG = 50;
const COMMAND = /\\(?:[a-zA-Z@]+|.)/g;
const EDGE = /^\\(begin|end)\{(.+)\}$/;

class PostTranslator implements Translator {
  readonly colours = new Map<string, string>();
  readonly tags = new Map<string, string>();
  readonly definitions: { name: string; tex: string }[] = [];
  /** Whether a macro opens an environment, so that an `&` outside any may still belong to one. */
  hasLooseEdge = false;
  readonly #names = new Set<string>();
  #bodies = 0;

  math(nodes: readonly TexNode[]): string {
    this.#noteTags(nodes);
    const cursor = new Cursor(nodes);
    const pieces: string[] = [];
    for (let node = cursor.next(); node !== undefined; node = cursor.next()) {
      const piece = this.#inMath(node, cursor, pieces);
      pieces.push(piece);
      // KaTeX takes a prime and a script with a space between them for two scripts.
      if (piece.endsWith("'")) cursor.peek();
    }
    return joinTex(pieces);
  }

  text(nodes: readonly TexNode[]): string {
    const cursor = new Cursor(nodes);
    const pieces: string[] = [];
    for (let node = cursor.next(); node !== undefined; node = cursor.next()) {
      const closer = node === '$' ? '$' : node === '\\(' ? '\\)' : undefined;
      if (closer) {
        const inner = cursor.until((ahead) => ahead === closer);
        pieces.push(cursor.next() ? `$${this.math(inner)}$` : `\\$${this.text(inner)}`);
      } else if (typeof node !== 'string')
        pieces.push('group' in node ? `{${this.text(node.group)}}` : sourceOf([node]));
      else if (node === '#' && this.#bodies > 0) pieces.push(node);
      else pieces.push(IN_TEXT.get(node) ?? this.#rewrite(node, cursor, pieces));
    }
    return joinTex(pieces);
  }

  body(nodes: readonly TexNode[]): string {
    this.#bodies++;
    try {
      return this.math(nodes);
    } finally {
      this.#bodies--;
    }
  }

  define(name: string, tex: string): string {
    this.#names.add(name);
    if (this.#bodies === 0) this.definitions.push({ name, tex });
    return tex;
  }

  isDefined(name: string): boolean {
    return this.#names.has(name);
  }

  #inMath(node: TexNode, cursor: Cursor, before: string[]): string {
    if (typeof node !== 'string')
      return 'group' in node ? `{${this.math(node.group)}}` : translateEnvironment(node, this);
    if (node === '#' && this.#bodies > 0) return node;
    if (node === '^' || node === '_') return node + this.#script(cursor);
    const [, side, name] = EDGE.exec(node) ?? [];
    this.hasLooseEdge ||= side !== undefined;
    if (side && name) return environmentEdge(side, name, this);
    return IN_MATH.get(node) ?? this.#rewrite(node, cursor, before);
  }

  #script(cursor: Cursor): string {
    const command = cursor.peek();
    if (typeof command !== 'string' || !(OPERATOR.test(command) || NEEDS_BRACES.test(command))) return '';
    cursor.next();
    if (OPERATOR.test(command)) return `{${command}}`;
    const option = cursor.optional();
    return `{${this.math([command, ...(option ? ['[', ...option, ']'] : []), { group: cursor.argument() }])}}`;
  }

  #rewrite(token: string, cursor: Cursor, before: string[]): string {
    if (this.#names.has(token)) return token + this.#textArguments(cursor);
    const rewrite = REWRITES.get(token);
    // At the end of a macro's body, a command takes its arguments from where the macro is used.
    return rewrite && !(this.#bodies > 0 && cursor.peek() === undefined) ? rewrite(cursor, this, before) : token;
  }

  /** A post's own macro may put an argument in text, where `$` starts math. Such an argument is left as typed. */
  #textArguments(cursor: Cursor): string {
    return sourceOf(cursor.until((node) => typeof node === 'string' || !('group' in node && node.group.includes('$'))));
  }

  #noteTags(nodes: readonly TexNode[]): void {
    for (const row of nodes.includes('\\label') ? splitAt(nodes, '\\\\') : []) {
      const [label, tag] = ['\\label', '\\tag'].map((command) =>
        row.includes(command) ? row.slice(row.indexOf(command)).find((node) => typeof node !== 'string') : undefined,
      );
      const shown = tag && sourceOf([tag]);
      if (label && shown && shown.length <= LONGEST_TAG) this.tags.set(sourceOf([label]).slice(1, -1).trim(), shown);
    }
  }
}

/** Takes off the `$` or `$$` that was typed inside the tags. */
function withoutDollars(source: string): string {
  const [, , inner] = /^(\$\$?)([^]+?)\1$/.exec(source.trim()) ?? [];
  if (inner === undefined) return source;
  return /^[^$]*\$/.test(inner.replace(/\{[^{}]*\}|\\\$/g, '')) ? `\\text{${source}}` : inner;
}

/** Rows typed with `&` and no environment are aligned. An `&` between two words is a sign. */
function withStrayTabs(nodes: TexNode[]): TexNode[] {
  if (!nodes.includes('&')) return nodes;
  const isAligned = nodes.includes('\\\\') || /&\s*[=<>\\]|=\s*&/.test(sourceOf(nodes));
  return isAligned ? [{ name: 'aligned', body: nodes }] : nodes.map((node) => (node === '&' ? '\\&' : node));
}

/** The definitions that `tex` needs, directly or through others, in the order that they were made. */
function neededBy(tex: string, definitions: PostTranslator['definitions']): string {
  const names = new Set(tex.match(COMMAND));

  for (const name of names)
    for (const definition of definitions)
      if (definition.name === name) definition.tex.match(COMMAND)?.forEach((used) => names.add(used));
  return joinTex(definitions.flatMap((definition) => (names.has(definition.name) ? definition.tex : [])));
}

/**
 * Rewrites TeX that was written for MathJax as TeX for KaTeX. It expands no macro. `earlier` are the formulas before
 * this one whose definitions it may use.
 */
export function translate(source: string, earlier: readonly string[] = []): string {
  const translator = new PostTranslator();
  for (const formula of earlier) {
    try {
      translator.math(parseTex(withoutDollars(formula)) ?? []);
    } catch {
      // That formula shows its own error, and what it defined before the error stands.
    }
  }
  const inherited = [...translator.definitions];
  const nodes = parseTex(withoutDollars(source));
  // KaTeX has the better words for a missing brace.
  if (!nodes) return source;
  const plain = translator.math(nodes);
  const tex = translator.hasLooseEdge || !nodes.includes('&') ? plain : translator.math(withStrayTabs(nodes));
  return joinTex([neededBy(tex, inherited), tex]);
}
