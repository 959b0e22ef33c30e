/** A string is a command, a character, or a run of white space as one space. */
export type TexNode = string | { group: TexNode[] } | Environment;

export interface Environment {
  name: string;
  body: TexNode[];
}

const TOKEN = /\\verb\*?([^a-zA-Z*]).*?\1|\\(begin|end)\s*\{\s*([a-zA-Z]+\*?)\s*\}|\\[a-zA-Z@]+|\\[^]|\s+|[^]\p{Mn}*/uy;
/** What a word processor or a phone adds unseen. */
const INVISIBLE = /[\u00AD\u200B-\u200F\u2060-\u2064\uFEFF]/g;

/**
 * Where the comment that a `%` starts ends, if it starts one. People also type `50%` and `a % b`, so it is a sign after
 * a digit, on a formula's last line, and where it would swallow a closing brace.
 */
function commentEnd(source: string, at: number): number | undefined {
  const end = source.indexOf('\n', at);
  if (end < 0 || /\d/.test(source.charAt(at - 1))) return undefined;
  let depth = 0;
  for (let index = at; index < end && depth >= 0; index++) {
    if (source[index] === '\\') index++;
    else depth += Number(source[index] === '{') - Number(source[index] === '}');
  }
  return depth < 0 ? undefined : end + 1;
}

/**
 * Reads TeX into groups and environments, or gives nothing if its braces do not match. A `\begin{…}` or `\end{…}` with
 * no partner, as in the body of a macro, stays a string.
 */
export function parseTex(input: string): TexNode[] | undefined {
  const source = input.replace(INVISIBLE, '');
  const outer: TexNode[][] = [];
  let nodes: TexNode[] = [];
  for (let at = 0; at < source.length;) {
    TOKEN.lastIndex = at;
    const [token = '', , side, name] = TOKEN.exec(source) ?? [];
    const afterComment = token === '%' ? commentEnd(source, at) : undefined;
    at = afterComment ?? at + token.length;
    if (afterComment) continue;
    if (token === '{') {
      outer.push(nodes);
      nodes = [];
    } else if (token === '}') {
      const parent = outer.pop();
      if (!parent) return undefined;
      parent.push({ group: nodes });
      nodes = parent;
    } else if (name) {
      const start = side === 'end' ? nodes.lastIndexOf(`\\begin{${name}}`) : -1;
      const node = start < 0 ? `\\${side}{${name}}` : { name, body: nodes.splice(start).slice(1) };
      nodes.push(node);
    } else nodes.push(token.replace(/^(\\?)\s+$/, '$1 '));
  }
  return outer.length === 0 ? nodes : undefined;
}

/** Joins pieces of TeX, so that a command's name does not run into a letter after it. */
export function joinTex(pieces: readonly string[]): string {
  return pieces
    .filter(Boolean)
    .map((piece, index, all) =>
      /^[a-zA-Z@]/.test(piece) && /^\\[a-zA-Z@]+$/.test(lastCommand(all[index - 1])) ? ` ${piece}` : piece,
    )
    .join('');
}

function lastCommand(piece = ''): string {
  return piece.slice(Math.max(0, piece.lastIndexOf('\\')));
}

/** The nodes as they were written. */
export function sourceOf(nodes: readonly TexNode[]): string {
  return joinTex(
    nodes.map((node) => {
      if (typeof node === 'string') return node;
      return 'group' in node
        ? `{${sourceOf(node.group)}}`
        : `\\begin{${node.name}}${sourceOf(node.body)}\\end{${node.name}}`;
    }),
  );
}

export function splitAt(nodes: readonly TexNode[], ...separators: string[]): TexNode[][] {
  const parts: TexNode[][] = [[]];
  for (const node of nodes) {
    if (typeof node === 'string' && separators.includes(node)) parts.push([]);
    else parts.at(-1)?.push(node);
  }
  return parts;
}
