import { expect, test } from 'vitest';
import { renderHtml } from '../html/render-html';
import { asTyped } from './as-typed';
import { htmlToText, htmlToTokens } from './to-tokens';

const text = (content: string) => ({ type: 'text', text: content });
const link = (href: string, label = href) => ({ type: 'link', text: label, href });

test.each([
  [
    '[math]a^2[/ma<wbr>th] https://example.test/lo<wbr>ng',
    [{ type: 'math', text: 'a^2', display: false }, text(' '), link('https://example.test/long')],
  ],
  ['[eqn]a &lt; b<br>c[/eqn]', [{ type: 'math', text: 'a < b\nc', display: true }]],
  ['&amp;gt; &#039;&hellip;', [text("&gt; '…")]],
  [
    '<s>x</s><span class="spoiler">y</span>',
    [
      { type: 'spoiler', children: [text('x')] },
      { type: 'spoiler', children: [text('y')] },
    ],
  ],
  [
    '<pre class="prettyprint"> a<wbr>b<br>&amp;gt; <a href="http://x.test/">[math]1[/math]</a><br></pre>',
    [{ type: 'code', text: ' ab\n&gt; [math]1[/math]' }],
  ],
  ["<pre class='code lang-js'>a &amp;gt; b&#10;&#9;c</pre>", [{ type: 'code', text: 'a > b\n\tc', language: 'js' }]],
  ['<pre><code>a &gt; b</code></pre>', [{ type: 'code', text: 'a > b' }]],
  [
    '<span class="quote"><a href="5#p7" class="quotelink">&gt;&gt;7</a></span>',
    [{ type: 'quote', text: '>>7', number: 7, thread: '5' }],
  ],
  ['<span class="deadlink">&gt;&gt;7</span>', [{ type: 'quote', text: '>>7', number: 7 }]],
  ['<a href="//boards.test/g/" class="quotelink">&gt;&gt;&gt;/g/</a>', [{ type: 'board', text: '>>>/g/', board: 'g' }]],
  ['<a href="https://out.test/?https://x.test/a">https://x.test/a</a>', [link('https://x.test/a')]],
  ['<a href=" http://x.test/\u202Ea">b</a>', [link('http://x.test/%E2%80%AEa', 'b')]],
  ['<a href="http://y.test/">http://x.test/\ud800</a>', [link('http://y.test/', 'http://x.test/\ud800')]],
  ['<a href="https://evil.test/">https://bank.test/</a>', [link('https://evil.test/', 'https://bank.test/')]],
  [
    '<a href="javascript:alert(1)">a</a><script>b</script><img src="http://127.0.0.1/" alt="c"><marquee>d</marquee>',
    [text('acd')],
  ],
  [
    '<p class="body-line quote">&gt;a</p><p class="body-line">b</p>',
    [{ type: 'greentext', children: [text('>a')] }, { type: 'break' }, text('b')],
  ],
  ['[code]typed[/code] `so`', [text('[code]typed[/code] `so`')]],
])('%s', (html, tokens) => {
  expect(htmlToTokens(html)).toEqual(tokens);
});

test('mis-nested tags keep their text, and a subject is decoded once', () => {
  expect(asTyped(htmlToTokens('<strong>a<em>b</strong>c</em>'))).toBe('abc');
  expect(htmlToText('1 < 2 &amp;amp; <b>')).toBe('1 < 2 &amp; <b>');
});

test.each([
  ['a  b', true],
  ['a<br> b', true],
  ['a <b> b</b>', true],
  ['a <b>b</b> <pre>  c</pre> d', false],
])('as a fragment, %j asks for its spaces to be kept: %s', (html, asks) => {
  expect(renderHtml(htmlToTokens(html)).includes('white-space:pre-wrap')).toBe(asks);
});

test.each([100, 1_900, 30_000])('text inside %i nested tags is kept', (depth) => {
  expect(asTyped(htmlToTokens(`${'<b>'.repeat(depth)}deep`))).toContain('deep');
});
