import type { Locator } from '@playwright/test';
import { button, expect, field, post, seedPost, seedThread, test } from '../support/ui';

const CODE = 'def steep(leaf):\n    if leaf:\n        pour()\n\n\n        wait(3)\n    return leaf';
const SUM = '\\tea % the first leaf\n  + b';

/** Selects from the start of one text to the end of another, each of which lies within one text node. */
function select(within: Locator, from: string, to: string): Promise<void> {
  return within.evaluate(
    (root, ends) => {
      const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
      const texts: Text[] = [];
      while (walker.nextNode()) texts.push(walker.currentNode as Text);
      const [first, last] = ends.map((end) => texts.find(({ data }) => data.includes(end))!) as [Text, Text];
      const end = last.data.indexOf(ends[1]) + ends[1].length;
      getSelection()!.setBaseAndExtent(first, first.data.indexOf(ends[0]), last, end);
    },
    [from, to] as const,
  );
}

test('a quoted selection keeps code and formulas as typed', async ({ newNode, open }) => {
  const node = await newNode().serve();
  const thread = await seedThread(node, await node.createBoard(), {
    text: `Try \`brew  --hot\` first\n[code=python]\n${CODE}\n[/code]\nand [spoiler]so\n[code]a\n  hidden[/code][/spoiler]`,
  });
  await seedPost(node, thread, { text: `[math]\\def\\tea{t}[/math] Hence\n[eqn]${SUM}[/eqn]\nat last` });
  const page = await open(node, thread);
  const [text, preview] = [field(page, 'Text'), page.getByRole('region', { name: 'Preview' })];
  await expect(post(page, 1).locator('.hljs-keyword').first()).toBeVisible();
  await expect(post(page, 2).locator('.math-display .katex')).toBeVisible();

  async function expectQuote(from: string, to: string, lines: string): Promise<void> {
    if (await text.isVisible()) await text.clear();
    await select(page.getByRole('main'), from, to);
    await button(post(page, 1), 'No.1').click();
    await expect(text).toHaveValue(`>>1\n${lines}\n`);
  }

  await test.step('prose, inline code, a block, and a block in a spoiler', async () => {
    await expectQuote(
      'Try',
      'hidden',
      `>Try \`brew  --hot\` first\n>[code=python]\n${CODE}\n[/code]\n>and [spoiler]so[/spoiler]\n>[spoiler][code]\na\n  hidden\n[/code][/spoiler]`,
    );
    await expect.poll(() => preview.locator('pre').first().textContent()).toBe(CODE);
  });

  await test.step('a part of a block keeps its tags, its indentation and its spoiler', async () => {
    await expectQuote('pour', 'wait', '>[code=python]\n        pour()\n\n\n        wait\n[/code]');
    await expectQuote('hidden', 'hidden', '>[spoiler][code]hidden[/code][/spoiler]');
  });

  await test.step('a formula keeps its lines, and brings the definition that it needs', async () => {
    await expectQuote('Hence', 'at last', `>Hence\n>[math]\\def\\tea{t}[/math][eqn]${SUM}[/eqn]\n>at last`);
    await preview.scrollIntoViewIfNeeded();
    await expect(preview.locator('.math-display .katex-html')).toHaveText('t+b');
  });

  await test.step('a selection that only touches a block or a formula leaves it out', async () => {
    await text.clear();
    await post(page, 2)
      .locator('.markup')
      .evaluate((root) => {
        const words = [...root.childNodes].find(({ textContent }) => textContent === ' Hence')!;
        getSelection()!.setBaseAndExtent(words, 0, root.querySelector('.math-display')!, 0);
      });
    await button(post(page, 2), 'No.2').click();
    await expect(text).toHaveValue('>>2\n>Hence\n');
  });
});
