import type { Style } from '../model/tokens';

/** The styles that HTML has an element for. Both renderers draw the others as a `span`, and give all a class. */
export const STYLE_TAGS: Partial<Record<Style, 'strong' | 'em' | 'u' | 's' | 'blockquote'>> = {
  bold: 'strong',
  italic: 'em',
  underline: 'u',
  strike: 's',
  quote: 'blockquote',
};
