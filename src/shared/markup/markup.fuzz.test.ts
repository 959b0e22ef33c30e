import * as fc from 'fast-check';
import { parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { describe, expect, it } from 'vitest';
import { fuzz } from '#support/fuzz/fuzz';
import { DIALECTS } from './dialects';
import { COVER, excerpt, visibleText } from './excerpt';
import { chanComment } from './html/chan-comment';
import { renderHtml, type Enrich } from './html/render-html';
import { highlight } from './rich/highlight';
import { typeset } from './rich/typeset';
import { MAX_DEPTH } from './token-builder';
import { tokenize } from './tokenize';
import { flatten, type Token } from '../model/tokens';

const PAIRS = [
  ...['spoiler', 'code', 'math', 'eqn', 'b', 'i', 'quote', 'red'].map((tag) => [`[${tag}]`, `[/${tag}]`]),
  ...['`', '``', '$$', "''", "'''", '**'].map((mark) => [mark, mark]),
  ['\\(', '\\)'],
  ['\\[', '\\]'],
  ['\n==', '==\n'],
  ['\n```\n', '\n```\n'],
  ['[', '](https://a.test/)'],
];
const HOSTILE =
  String.raw`<script> </code> <img/src=x/onerror=1> " ' & &lt; ](javascript:x) ](//a.test) [url=javascript:x] [/url] [code="><b>]
  https://a.test/"onclick="x \href{javascript:x}{y} \includegraphics{//a.test} \htmlId{a}{b} \color{red"onclick="x} \frac{1}{2}`.split(
    /\s+/,
  );
const LOOSE = [
  '\n',
  '\n',
  '\n\n\n',
  ' ',
  '\t',
  '>',
  '>>1',
  '>>>/g/',
  'http://',
  '(',
  ')',
  '[',
  ']',
  '🍀',
  '\u202E',
  'مرحبا',
  'word',
];

/** Well-nested markup, with stray marks and hostile bits among it. */
const { post } = fc.letrec<{ post: string; part: string }>((tie) => ({
  post: fc.array(tie('part'), { maxLength: 8 }).map((parts) => parts.join('')),
  part: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LOOSE),
    fc.constantFrom(...PAIRS.flat(), ...HOSTILE),
    fc.tuple(fc.constantFrom(...PAIRS), tie('post')).map(([[open, close], inner]) => `${open}${inner}${close}`),
  ),
}));

/** Everything that the tokens hold, in the order it was typed. */
function contentOf(tokens: Token[]): string {
  return flatten(tokens)
    .map((token) => {
      if (token.type === 'link' && token.href !== token.text) return token.text + token.href;
      return (token.type === 'code' ? (token.language ?? '') : '') + ('text' in token ? token.text : '');
    })
    .join('');
}

/** Whether the content is the source with nothing but delimiters and white space left out. */
function lacksOnlyDelimiters(source: string, content: string): boolean {
  const delimiter = /\[\/?(?:spoiler|code|math|eqn|b|i|quote|red)\]|\\[()[\]]|\]\(|\$\$|\*\*|==|[`'[)\s]/y;
  const reached = Array.from({ length: source.length + 1 }, () => new Set<number>());
  reached[0]!.add(0);
  reached.forEach((positions, at) => {
    delimiter.lastIndex = at;
    const skipped = delimiter.exec(source)?.[0].length;
    for (const position of positions) {
      if (at < source.length && source[at] === content[position]) reached[at + 1]!.add(position + 1);
      if (skipped) reached[at + skipped]!.add(position);
    }
  });
  return reached[source.length]!.has(content.length);
}

const OUR_TAGS = /^(div|span|br|a|pre|code|strong|em|u|s|blockquote)$/;
const OUR_ATTRIBUTES = /^(class|dir|href|rel|style|tabindex|title)$/;
const MATHML = 'http://www.w3.org/1998/Math/MathML';
const enrich: Enrich = (token) =>
  token.type === 'math' ? typeset(token, 'mathml') : highlight({ ...token, language: 'xml' });

function expectOnlyOurs(parent: Tree.ParentNode): void {
  for (const node of parent.childNodes) {
    if (node.nodeName === '#text') continue;
    const { tagName, attrs, namespaceURI } = node as Tree.Element;
    const isMath = (namespaceURI as string) === MATHML;
    expect(tagName).toMatch(isMath ? /^(m[a-z]+|semantics|annotation)$/ : OUR_TAGS);
    for (const { name, value } of attrs) {
      expect(name).toMatch(isMath ? /^(?!on|href|src)/ : OUR_ATTRIBUTES);
      if (name === 'style' && !isMath) expect(value).toBe('white-space:pre-wrap');
      if (name === 'href') expect(value).toMatch(/^(https?:\/\/|#p\d+$)/i);
    }
    expectOnlyOurs(node as Tree.Element);
  }
}

it('generates posts with every kind of token', async () => {
  const posts = await fc.sample(post, { seed: 5, numRuns: 500 });
  const tokens = Object.values(DIALECTS).flatMap((dialect) =>
    posts.flatMap((text) => flatten(tokenize(text, dialect))),
  );
  expect(new Set(tokens.map(({ type }) => type)).size).toBe(11);
});

it('notices lost text', () => {
  expect(lacksOnlyDelimiters('[b]a[/b] `b`', 'a b')).toBe(true);
  expect(lacksOnlyDelimiters('[b]a[/b] `b`', 'a')).toBe(false);
});

describe.each(Object.entries(DIALECTS))('in the %s dialect', (_, dialect) => {
  it('no input throws, and no character is broken', async () => {
    const noise = fc.array(fc.oneof(fc.string({ unit: 'binary' }), post)).map((parts) => parts.join(''));
    await fuzz(1000, noise, (text) => {
      const tokens = tokenize(text, dialect);
      for (const token of flatten(tokens)) if ('text' in token) expect(token.text).toMatch(/^\P{Cs}+$/u);
      expect(renderHtml(tokens) + excerpt(tokens, 9)).not.toMatch(/\p{Cs}/u);
    });
  });

  it('no text is lost or invented', async () => {
    await fuzz(3000, post, (text) => expect(lacksOnlyDelimiters(text, contentOf(tokenize(text, dialect)))).toBe(true));
  });

  it('CRLF gives what LF gives', async () => {
    await fuzz(500, post, (text) =>
      expect(tokenize(text.replaceAll('\n', '\r\n'), dialect)).toEqual(tokenize(text, dialect)),
    );
  });

  it('code comes out as it went in', async () => {
    const code = post.filter((text) => !text.includes('[/code]')).map((text) => `x${text}x`);
    await fuzz(500, code, (text) =>
      expect(tokenize(`[code]${text}[/code]`, dialect)).toEqual([{ type: 'code', text }]),
    );
  });

  it('what a spoiler hides is in no excerpt', async () => {
    const inner = post.filter((text) => !text.includes('spoiler]'));
    await fuzz(1000, inner, (text) => {
      const tokens = tokenize(`[spoiler]secret ${text} secret[/spoiler]`, dialect);
      expect([visibleText(tokens), excerpt(tokens, 20)]).toEqual([COVER, COVER]);
    });
  });

  it('nothing after a spoiler can uncover it', async () => {
    const apart = post.filter((text) => !text.includes('spoiler]'));
    const posts = fc.tuple(apart, apart).map(([inner, after]) => `[spoiler]secret ${inner} secret[/spoiler]${after}`);
    await fuzz(1000, posts, (text) => expect(visibleText(tokenize(text, dialect))).not.toContain('secret'));
  });

  it('the HTML is one element, of our own tags and safe URLs', async () => {
    await fuzz(1500, post, (text) => {
      const fragment = parseFragment(renderHtml(tokenize(text, dialect), enrich));
      expect(fragment.childNodes).toHaveLength(1);
      expectOnlyOurs(fragment);
    });
  });

  it('the comment that 4chan’s tools get has only our own tags too', async () => {
    await fuzz(300, post, (text) => expectOnlyOurs(parseFragment(chanComment(tokenize(text, dialect)))));
  });
});

it('nesting past the limit is text', () => {
  const tokens = flatten(tokenize(`${'[b]'.repeat(5000)}x${'[/b]'.repeat(5000)}`, DIALECTS['5chan-staff']));
  expect(tokens.filter(({ type }) => type === 'style')).toHaveLength(MAX_DEPTH);
  expect(contentOf(tokens.filter(({ type }) => type === 'text'))).toBe(
    `${'[b]'.repeat(5000 - MAX_DEPTH)}x${'[/b]'.repeat(5000 - MAX_DEPTH)}`,
  );
});

it('an excerpt is cut between whole emoji, and has no direction controls', () => {
  expect(excerpt([{ type: 'text', text: 'a\u202E👩‍👩‍👧👩‍👩‍👧' }], 12)).toBe('a👩‍👩‍👧…');
});
