import type { Rule } from '../rule';
import type { Holder } from '../token-builder';
import type { Style } from '../../model/tokens';

const TAG = /\[(\/?)([a-z]{1,5}(?:=\w{1,5})?)\]/iy;

/** A rule for BBCode tags. Each key is what stands between the opening tag's brackets. */
function styleTags(styles: Record<string, Style>, { anyCase }: { anyCase: boolean }): Rule {
  const closers = new Map<string, RegExp>();
  const holders = new Map<string, Holder>();
  for (const [tag, style] of Object.entries(styles)) {
    const name = tag.replace(/=.*/, '');
    const closer = closers.get(name) ?? new RegExp(`\\[/${name}\\]`, anyCase ? 'gi' : 'g');
    closers.set(name, closer);
    holders.set(tag, { closer, wrap: (children) => ({ type: 'style', style, children }) });
  }
  return {
    starts: ['['],
    read(source, at, builder) {
      const [whole = '', slash, typed = ''] = source.match(TAG, at) ?? [];
      const tag = anyCase ? typed.toLowerCase() : typed;
      const [closer, holder] = [closers.get(tag), holders.get(tag)];
      if (slash) return closer && builder.close(closer, at, at + whole.length);
      return holder && builder.open(holder, at, at + whole.length);
    },
  };
}

export const staffStyles: Rule = styleTags(
  {
    b: 'bold',
    i: 'italic',
    u: 'underline',
    s: 'strike',
    quote: 'quote',
    'color=red': 'red',
    'size=12': 'size-12',
    'size=16': 'size-16',
    'size=20': 'size-20',
    'size=24': 'size-24',
    'size=32': 'size-32',
    'size=large': 'size-large',
  },
  { anyCase: true },
);

export const questStyles: Rule = styleTags(
  { b: 'bold', i: 'italic', red: 'red', green: 'green', blue: 'blue' },
  { anyCase: false },
);
