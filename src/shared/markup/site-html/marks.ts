import type { Token } from '../../model/tokens';

/** An element that becomes a token with children. */
export interface Wrapper {
  wrap(children: Token[]): Token;
  /** What the poster typed on each side, if the site may have taken part of a formula for its own markup. */
  typed?: string;
  hides?: boolean;
}

/**
 * A post's HTML as a flat list, in which a formula can be found across the tags that split it. A string is text that
 * has yet to be searched for formulas and links.
 */
export type Mark = string | { open: Wrapper } | { close: Wrapper } | { token: Token } | typeof LINK_END;

/** Where the site ended a link that shows its own address. */
export const LINK_END = { linkEnd: true } as const;

export const cover = (children: Token[]): Token => ({ type: 'spoiler', children });
