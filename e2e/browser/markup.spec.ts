import { mergeTests, type Page } from '@playwright/test';
import type { FiveleafNode } from '../support/node';
import { test as withStock } from '../support/stock-pkc';
import { button, composer, expect, field, link, post, seedPost, seedThread, test as ui, write } from '../support/ui';

const test = mergeTests(ui, withStock);

async function threadOn(node: FiveleafNode, text: string) {
  const board = await (await node.serve()).createBoard();
  return { node, board, thread: await seedThread(node, board, { text }) };
}

const clipboardOf = (page: Page) => page.evaluate(() => navigator.clipboard.readText());

test('code and math load their libraries only when needed, and are drawn as they arrive', async ({
  newNode,
  open,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const loaded: string[] = [];
  context.on('request', (request) => loaded.push(...(/worker|highlight|typeset|katex/i.exec(request.url()) ?? [])));
  const { node, thread } = await threadOn(newNode(), 'Plain, with `inline code` and $5 or $10.');
  const page = await open(node, thread);
  await expect(post(page, 1).locator('code')).toHaveText('inline code');
  expect(loaded).toEqual([]);

  await test.step('a block is coloured, numbered, scrolls, and is copied exactly', async () => {
    const code = `if (a && b > c) s = "&lt; [spoiler]hi[/spoiler]";\n\n\n${'\treturn 1;  \n'.repeat(60)}// end`;
    await seedPost(node, thread, { text: `[code=js]\n${code}\n[/code]` });
    const block = post(page, 2).getByRole('group', { name: 'js code' });
    await expect(block.locator('.hljs-keyword').first()).toHaveText('if');
    expect(await block.locator('code').textContent()).toBe(code);
    await expect(block.locator('.code-numbers')).toHaveText(/^1\n2\n[^]*\n64$/);
    expect(await block.evaluate((element) => element.scrollHeight > 2 * element.clientHeight)).toBe(true);
    await button(post(page, 2), 'Copy code').click();
    expect(await clipboardOf(page)).toBe(code);
    expect(loaded).toContain('highlight');
    expect(loaded).not.toContain('typeset');
  });

  await test.step('a formula is typeset in its own fonts, and a broken one shows its source', async () => {
    await seedPost(node, thread, { text: String.raw`\[\sqrt{x^2}\] before [math]\frac{1}{[/math] after` });
    await expect(post(page, 3).locator('.katex-html svg')).toBeVisible();
    await expect(post(page, 3).locator('.math-failed')).toBeVisible();
    await expect(post(page, 3)).toContainText(String.raw`before \frac{1}{ after`);
    await post(page, 3).locator('.markup').selectText();
    await button(page, 'No.3').click();
    await expect(field(page, 'Text')).toHaveValue(/^>>3\n>\[eqn]\\sqrt\{x\^2}\[\/eqn]\n>before \[math]/);
    await field(page, 'Text').clear();
    const fonts = () =>
      page.evaluate(() => [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family));
    await expect.poll(fonts).toContain('KaTeX_Math');
  });

  await test.step('a rare language is loaded when it is named', async () => {
    await seedPost(node, thread, { text: '[code=haskell]{- a note -}[/code]' });
    await expect(post(page, 4).locator('.hljs-comment')).toHaveText('{- a note -}');
  });

  await test.step('a post with too much to draw shows the rest as source, and spares the next', async () => {
    await seedPost(node, thread, {
      text: String.raw`\(\def\a#1{\a{#1#1}}\a x\) ` + String.raw`\(\frac xy\) `.repeat(1500),
    });
    await seedPost(node, thread, { text: '$$z$$' });
    await post(page, 6).scrollIntoViewIfNeeded();
    await expect(post(page, 6).locator('.katex')).toBeVisible();
    await expect(post(page, 5).locator('.math-failed').first()).toHaveAttribute('title', /too (large|long)/);
    await expect(post(page, 5).locator('.math')).toHaveCount(200);
    await button(page, 'Show the whole post').click();
    await expect(post(page, 5).locator('.math').last().locator('code')).toHaveAttribute('title', /too much to draw/);
  });
});

test('TeX for MathJax is typeset, with the macros of its own post only', async ({ newNode, open }) => {
  const { node, thread } = await threadOn(
    newNode(),
    String.raw`[math]\newcommand{\tea}{\mbox{oolong}}[/math] [eqn]\begin{eqnarray} \tea &=& \ce{H2O} \end{eqnarray}[/eqn]`,
  );
  await seedPost(node, thread, { text: String.raw`[math]\tea[/math]` });
  const page = await open(node, thread);
  await expect(post(page, 1).locator('.math-display .katex-html')).toHaveText(/oolong.*=.*H.*2.*O/);
  await expect(post(page, 2).locator('.math-failed')).toHaveAttribute('title', /Undefined control sequence/);
});

test('a spoiler opens by hover, click or keyboard, and leaks nowhere', async ({ newNode, open }) => {
  const { node, board, thread } = await threadOn(newNode(), '>he was [spoiler]the cook[/spoiler] all along\nplain');
  await seedPost(node, thread, { text: '[spoiler]never closed' });
  await seedPost(node, thread, { text: `[spoiler]see\n[the catalog](/${board}/catalog)[/spoiler]` });
  const page = await open(node, thread);

  const secret = post(page, 1).locator('.greentext').getByText('the cook');
  await expect(post(page, 2)).toContainText('[spoiler]never closed');
  await expect(secret).toBeHidden();
  await expect(page).toHaveTitle('>he was ▇▇▇▇ all along plain – Fiveleaf');
  await button(post(page, 1), 'Reveal hidden text').hover();
  await expect(secret).toBeVisible();
  await page.mouse.move(0, 0);
  await expect(secret).toBeHidden();
  await button(post(page, 1), 'Reveal hidden text').press('Enter');
  await expect(secret).toBeVisible();
  await post(page, 1).locator('.markup').selectText();
  await button(page, 'No.1').click();
  await expect(field(page, 'Text')).toHaveValue('>>1\n>>he was [spoiler]the cook[/spoiler] all along\n>plain\n');
  await field(page, 'Text').clear();

  await button(post(page, 3), 'Reveal hidden text').hover();
  await post(page, 3).getByText('the catalog').click();
  await expect(button(post(page, 3), 'Reveal hidden text')).toHaveCount(0);
  await expect(field(page, 'Address')).toHaveValue(thread);
  await link(page, 'the catalog').click();
  await expect(field(page, 'Address')).toHaveValue(`${board}/catalog`);

  await expect(page.getByRole('list', { name: 'Threads' })).toContainText('he was  all along');
  await page.getByLabel('Filter threads').fill('cook');
  await expect(page.getByRole('heading', { name: 'No thread matches' })).toBeVisible();
});

test('staff styles are for staff, a label shows where it leads, and direction stays in its post', async ({
  newNode,
  open,
  stock,
}) => {
  const text = '[b]bold[/b] [https://bank.test](https://evil.test/x) \u202Eabc';
  const { node, board, thread } = await threadOn(newNode(), text);
  const op = thread.split('/').at(-1);
  const postAsStranger = await stock.poster(await node.address(), board);
  await postAsStranger({ content: text, parentCid: op, postCid: op });
  const page = await open(node, thread);

  await expect(post(page, 1).locator('strong')).toHaveText('bold');
  await expect(post(page, 2)).toContainText('[b]bold[/b] https://bank.test (evil.test)');
  const [name, number] = await Promise.all([
    post(page, 2).getByText('Anonymous').boundingBox(),
    button(page, 'No.2').boundingBox(),
  ]);
  expect(name!.x).toBeLessThan(number!.x);
});

test('quotes preview, expand, and lead to other boards', { tag: '@long' }, async ({ newNode, open }) => {
  const elsewhere = await threadOn(newNode(), 'Green tea');
  await seedPost(elsewhere.node, elsewhere.thread, { text: 'Far away' });
  const { node, thread } = await threadOn(newNode(), 'Opening with [math]x[/math], see >>2');
  await (await node.api()).call('peers.add', { address: await elsewhere.node.address() });
  const far = `>>>/${elsewhere.board}`;
  await seedPost(node, thread, { text: `>>1\n${far}/2\n${far}/99\n${far}/green\n>>>/g/` });
  const page = await open(node, thread);
  const quote = link(post(page, 2), '>>1 (OP) (You)').first();
  const messages = page.getByRole('log', { name: 'Messages' });

  await test.step('hover and focus preview', async () => {
    await quote.hover();
    await expect(page.getByRole('tooltip').locator('.katex')).toBeVisible();
    await page.mouse.move(0, 0);
    await expect(page.getByRole('tooltip')).toHaveCount(0);
    await button(post(page, 2), 'Post menu').press('Tab');
    await page.keyboard.press('Tab');
    await expect(page.getByRole('tooltip')).toContainText('Opening with');
    await page.keyboard.press('Escape');
    await expect(page.getByRole('tooltip')).toHaveCount(0);
  });

  await test.step('a click expands, but never in circles', async () => {
    await quote.click();
    const expanded = post(page, 2).getByRole('article', { name: 'Quoted post 1' });
    await link(expanded, '>>2 (You)').click();
    await expect(post(page, 2)).toHaveAttribute('aria-current', 'true');
    await button(page, 'Go to this post').click();
    await expect(post(page, 1)).toHaveAttribute('aria-current', 'true');
    await quote.click();
    await expect(expanded).toHaveCount(0);

    const backlink = post(page, 1).getByRole('group', { name: 'Replies to this post' }).getByRole('link');
    await backlink.click();
    await expect(post(page, 1).getByRole('article', { name: 'Quoted post 2' })).toBeVisible();
    await backlink.click();
  });

  await test.step('a post on another board is found by reading that board, or said to be missing', async () => {
    await link(page, '>>>/g/').click();
    await expect(page.getByRole('alert')).toContainText('Codes work once you have joined');
    await page.goBack();
    await button(page, `${far}/2`).click();
    await expect(post(page, 2)).toContainText('Far away');
    await expect(post(page, 2)).toHaveAttribute('aria-current', 'true');
    await page.goBack();
    await button(page, `${far}/99`).click();
    await expect(messages).toContainText('Post No.99 cannot be found on that board');
    await link(page, `${far}/green`).click();
    await expect(page.getByLabel('Filter threads')).toHaveValue('green');
    await expect(page.getByRole('list', { name: 'Threads' })).toContainText('Green tea');
  });
});

test('the composer writes tags, previews them, and leads to the help', async ({ newNode, open }) => {
  const { node, thread } = await threadOn(newNode(), 'Opening');
  const page = await open(node, thread);
  const text = field(page, 'Text');
  const preview = page.getByRole('region', { name: 'Preview' });

  await write(page, 'secret');
  await expect(preview).toHaveCount(0);
  await text.selectText();
  await button(composer(page), 'Spoiler text').click();
  await expect(text).toHaveValue('[spoiler]secret[/spoiler]');
  await expect(button(preview, 'Reveal hidden text')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(text).toHaveValue('secret');

  for (const [keys, tag, drawn] of [
    ['s', 'spoiler', '.spoiler'],
    ['e', 'code', 'pre'],
    ['m', 'math', '.katex'],
    ['Shift+M', 'eqn', '.katex-display'],
  ] as const) {
    await text.clear();
    await text.press(`ControlOrMeta+${keys}`);
    await page.keyboard.type('x^2');
    await expect(text).toHaveValue(`[${tag}]x^2[/${tag}]`);
    await expect(preview.locator(drawn)).toBeVisible();
  }
  await button(page, 'Preview').click();
  await expect(preview).toHaveCount(0);

  await link(page, 'Markup help').click();
  await expect(page.getByRole('region', { name: 'Math' }).locator('.katex')).toHaveCount(8);
  await expect(page.getByRole('region', { name: 'Code' }).locator('pre:has(.hljs-keyword)')).toHaveCount(3);
  await page.goBack();
  await expect(text).toHaveValue('[eqn]x^2[/eqn]');
});
