import { fileURLToPath } from 'node:url';
import type { Locator, Page } from '@playwright/test';
import {
  button,
  composer,
  expect,
  expectPicture,
  field,
  link,
  pickFile,
  picture,
  post,
  seedThread,
  test,
  write,
  type TestFile,
} from '../support/ui';

function fixture(name: string): string {
  return fileURLToPath(new URL(`../support/media/${name}`, import.meta.url));
}

async function handOver(page: Page, type: 'paste' | 'dragover' | 'drop', { name, mimeType, buffer }: TestFile) {
  await page.getByRole('main').evaluate(
    (element, given) => {
      const data = new DataTransfer();
      data.items.add(new File([Uint8Array.from(given.bytes)], given.name, { type: given.mimeType }));
      const init = { bubbles: true, cancelable: true, clipboardData: data, dataTransfer: data };
      element.dispatchEvent(
        given.type === 'paste' ? new ClipboardEvent('paste', init) : new DragEvent(given.type, init),
      );
    },
    { type, name, mimeType, bytes: [...buffer] },
  );
}

async function expectPlayed(player: Locator): Promise<void> {
  await expect.poll(() => player.evaluate((element: HTMLMediaElement) => element.played.length)).toBeGreaterThan(0);
}

test('files are pasted, dropped and picked, and video and audio play', async ({ newNode, open }) => {
  const node = await newNode().serve();
  const page = await open(node, await seedThread(node, await node.createBoard(), { text: 'Post anything' }));
  await expect(button(page, 'Write a reply')).toBeVisible();

  await test.step('a dropped picture replaces a pasted one', async () => {
    await handOver(page, 'paste', await picture('pasted.png'));
    await expect(composer(page).getByText('pasted.png', { exact: true })).toBeVisible();
    const dropped = await picture('dropped.png', 300, 600);
    await handOver(page, 'dragover', dropped);
    await expect(page.getByText('Drop the file to attach it')).toBeVisible();
    await handOver(page, 'drop', dropped);
    await expect(composer(page).getByText('dropped.png', { exact: true })).toBeVisible();
    await expect(page.getByText('Drop the file to attach it')).toBeHidden();
    await button(page, 'Post reply').click();
    await expect(post(page, 2)).toContainText('300×600');
    await expectPicture(post(page, 2).locator('img'), 250);
  });

  for (const name of ['clip.webm', 'tone.ogg']) {
    await write(page, `Here is ${name}`);
    await pickFile(page, fixture(name));
    await expect(button(page, 'Remove the file')).toBeVisible();
    await button(page, 'Post reply').click();
    await expect(link(page, name)).toBeVisible();
  }

  await test.step('the video plays in place', async () => {
    await button(page, 'Play clip.webm').click();
    await expectPlayed(post(page, 3).locator('video[controls]'));
    await button(page, 'Close video').click();
    await expect(button(page, 'Play clip.webm')).toBeVisible();
  });

  await test.step('the audio plays', async () => {
    await post(page, 4).locator('audio').press('Space');
    await expectPlayed(post(page, 4).locator('audio'));
  });

  await test.step('a link is only a link', async () => {
    await write(page, 'Worth a read');
    await field(page, 'Link').fill('http://localhost/article');
    await button(page, 'Post reply').click();
    await expect(link(page, 'http://localhost/article')).toHaveAttribute('target', '_blank');
    await expect(link(page, 'http://localhost/article')).toHaveAttribute('rel', 'noreferrer');
  });
});
