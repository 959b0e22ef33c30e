import { readdirSync } from 'node:fs';
import { expect, test } from '../support/node';

test('render writes tokens or HTML, and starts nothing', async ({ newNode }) => {
  const node = newNode();
  const render = async (input: string | Buffer, ...args: string[]) => {
    const { code, stdout, stderr } = await node.run(['render', ...args], input);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    return stdout;
  };

  const saved = Buffer.from('\uFEFF>a\r\n>>>/g/1 `b` $$c$$', 'utf16le');
  expect(JSON.parse(await render(saved, '--json'))).toEqual([
    { type: 'greentext', children: [{ type: 'text', text: '>a' }] },
    { type: 'break' },
    { type: 'quote', text: '>>>/g/1', number: 1, board: 'g' },
    { type: 'text', text: ' ' },
    { type: 'code', text: 'b', inline: true },
    { type: 'text', text: ' ' },
    { type: 'math', text: 'c', display: true },
  ]);
  expect(await render("'''<b>''' **>>2**", '--dialect', 'vichan')).toBe(
    '<div class="markup" dir="auto"><strong class="style-bold">&lt;b&gt;</strong> ' +
      '<span class="spoiler" tabindex="0"><a class="quote-link" href="#p2">&gt;&gt;2</a></span></div>\n',
  );
  expect(await render('[code=js]return a && b[/code]')).toContain(
    '<span class="hljs-keyword">return</span> a &amp;&amp; b',
  );
  expect(await render(String.raw`[math]\frac12 \message{noise}[/math]`)).toMatch(
    /^<div.*<mfrac><mn>1<\/mn><mn>2<\/mn><\/mfrac>/,
  );
  expect(await render(String.raw`before [math]\frac{1}{[/math] after`)).toMatch(
    /before <span.*><code class="math-source" title=".+">\\frac\{1\}\{<\/code><\/span> after/,
  );
  expect(await render(String.raw`[math]\def\gas{\ce{Xe}}[/math] [math]\gas[/math]`)).toMatch(/>X<\/mi>.*>e<\/mi>|>Xe</);
  expect(await render('[code=haskell]{- a -}[/code]')).toContain('<span class="hljs-comment">{- a -}</span>');
  expect(readdirSync(node.home)).toEqual([]);
});

test('the catalog command keeps a spoiler covered', async ({ newNode }) => {
  const node = await newNode().serve();
  const board = await node.createBoard();
  await node.json('post', board, 'It was [spoiler]the\ncook[/spoiler]!');
  expect((await node.run(['catalog', board])).stdout).toMatch(/It was \[spoiler]!\n$/);
});
