export type Style =
  | 'bold'
  | 'italic'
  | 'underline'
  | 'strike'
  | 'quote'
  | 'red'
  | 'green'
  | 'blue'
  | `size-${12 | 16 | 20 | 24 | 32 | 'large'}`;

/** `fiveleaf render --json` prints these, so a field can be added but never changed. */
export type Token =
  | { type: 'text'; text: string }
  | { type: 'break' }
  /** A greentext's first child starts with the `>`. */
  | { type: 'greentext'; children: Token[] }
  | { type: 'spoiler'; children: Token[] }
  | { type: 'heading'; children: Token[] }
  | { type: 'style'; style: Style; children: Token[] }
  | { type: 'code'; text: string; language?: string; inline?: true }
  | { type: 'math'; text: string; display: boolean }
  /** `thread` is present if the markup says that the post is in that other thread. */
  | { type: 'quote'; text: string; number: number; board?: string; thread?: string }
  /** A board, or with `thread` one of its threads, or with `search` its catalog filtered by a word. */
  | { type: 'board'; text: string; board: string; thread?: string; search?: string }
  /** `href` is an http or https URL, or a route of the site that starts with `/` or `#/`. */
  | { type: 'link'; text: string; href: string };

export type TokenOf<Type extends Token['type']> = Extract<Token, { type: Type }>;

/** Every token, at any depth, in reading order. */
export function flatten(tokens: readonly Token[], into: Token[] = []): Token[] {
  for (const token of tokens) {
    into.push(token);
    if ('children' in token) flatten(token.children, into);
  }
  return into;
}

/** The first `count` tokens in reading order. A token with children keeps those that come before the cut. */
export function firstTokens(tokens: readonly Token[], count: number): Token[] {
  let left = count;
  const take = (list: readonly Token[]): Token[] =>
    list.flatMap((token) =>
      left-- <= 0 ? [] : 'children' in token ? { ...token, children: take(token.children) } : token,
    );
  return take(tokens);
}

function endsInBlock(token: Token | undefined): boolean {
  if (token?.type === 'code') return !token.inline;
  if (token?.type === 'math') return token.display;
  if (token?.type === 'heading' || (token?.type === 'style' && token.style === 'quote')) return true;
  return token !== undefined && 'children' in token && endsInBlock(token.children.at(-1));
}

/** What a renderer draws. A block ends its own line, so the break after it would add an empty one. */
export function withoutBreaksAfterBlocks(tokens: readonly Token[]): Token[] {
  return tokens.filter((token, index) => token.type !== 'break' || !endsInBlock(tokens[index - 1]));
}
