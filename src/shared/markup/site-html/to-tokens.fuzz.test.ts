import { parseFragment, type DefaultTreeAdapterTypes as Tree } from 'parse5';
import { expect, test } from 'vitest';
import { visibleText } from '../excerpt';
import { renderHtml } from '../html/render-html';
import { flatten } from '../../model/tokens';
import { fuzz, textOf } from '#support/fuzz/fuzz';
import { asTyped } from './as-typed';
import { htmlToText, htmlToTokens } from './to-tokens';

const BASE = 'https://site.test/g/';
const TAGS =
  'a b s p em li ol blockquote pre code span table tr td select svg math script style template textarea noscript'.split(
    ' ',
  );
const TARGETS = [
  'javascript:1',
  ' JaVa\tScript:1',
  'data:text/html,1',
  '//a.test',
  ' http://a.test',
  'http:a',
  '#p1',
  '%',
];
const PIECES = [
  ...TAGS.flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
  ...TARGETS.map((target) => `<a href="${target}">x`),
  ...['quote', 'spoiler', 'heading'].map((name) => `<span class="${name}">`),
  ...String.raw`<br> <wbr> <!-- --> < > " &gt;&gt;1 &gt;&gt;&gt;/g/ &lt;b&gt; &#0; &#xD800; [math] [/math] http://a.test x`.split(
    ' ',
  ),
  '<pre class="code lang-c">',
  '<img src=x onerror=1 alt="<b>">',
  '<p class="body-line">',
  '<script type="math/tex">',
  '\0',
  '\n',
];
const html = textOf(PIECES, 40);

function elementsIn(parent: Tree.ParentNode): Tree.Element[] {
  return parent.childNodes.flatMap((node) => ('tagName' in node ? [node, ...elementsIn(node)] : []));
}

test('a site’s HTML gives only our own tags, and links to the web', async () => {
  await fuzz(1000, html, (text) => {
    const tokens = htmlToTokens(text, BASE);
    for (const token of flatten(tokens))
      if (token.type === 'link') expect(new URL(token.href, 'http://page.test/').href).toBe(new URL(token.href).href);
    for (const { tagName, attrs } of elementsIn(parseFragment(renderHtml(tokens)))) {
      expect(tagName).toMatch(/^(div|span|br|a|pre|code|strong|em|u|s|blockquote)$/);
      for (const { name, value } of attrs) {
        expect(name).toMatch(/^(class|dir|href|rel|style|tabindex)$/);
        if (name === 'style') expect(value).toBe('white-space:pre-wrap');
        if (name === 'href') expect(value).toMatch(/^(https?:\/\/|#p\d+$)/i);
      }
    }
  });
});

test('nothing after a spoiler uncovers it, or loses its text', async () => {
  await fuzz(500, html, (after) => {
    const tokens = htmlToTokens(`<s>secret</s>${after}`, BASE);
    expect(visibleText(tokens)).not.toContain('secret');
    expect(asTyped(tokens)).toMatch(/^\[spoiler]secret\[\/spoiler]/);
  });
});

test('a spoiler stays covered wherever a formula starts or ends', async () => {
  const around = textOf(['[math]', '[/math]', '<em>', '</em>', '<br>', '<span class="quote">', '</span>', 'x'], 6);
  await fuzz(500, around, (text) => {
    for (const post of [`${text}<s>secret</s>[/math]`, `[math]<s>${text.replaceAll('</', '<')}secret</s>${text}`])
      expect(visibleText(htmlToTokens(post, BASE))).not.toContain('secret');
  });
});

test('an escaped subject comes back as it was', async () => {
  const subjects = html.filter((text) => !/[\0\r]/.test(text));
  await fuzz(500, subjects, (text) =>
    expect(htmlToText(text.replaceAll('&', '&amp;').replaceAll('<', '&lt;'))).toBe(text),
  );
});
