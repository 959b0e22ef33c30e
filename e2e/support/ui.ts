import type { Locator, Page } from '@playwright/test';
import sharp from 'sharp';
import { draftOf, on, watchOutbox } from './api';
import { expect, test as base, type FiveleafNode } from './node';
import { solveSum } from './posting';

export interface TestFile {
  name: string;
  mimeType: string;
  buffer: Buffer;
}

/** `open` signs a new tab in to a node, at a route. The test fails if such a tab throws or breaks its own policy. */
export const test = base.extend<{ open: (node: FiveleafNode, route?: string) => Promise<Page> }>({
  open: async ({ context }, provide) => {
    const faults: string[] = [];
    await provide(async (node, route = '') => {
      const page = await context.newPage();
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => {
        if (message.text().includes('Content Security Policy')) faults.push(message.text());
      });
      await page.goto(`${node.url}#/${route}`);
      return page;
    });
    expect(faults).toEqual([]);
  },
});

export { expect };

export async function picture(name: string, width = 800, height = 600): Promise<TestFile> {
  const blank = sharp({ create: { width, height, channels: 3, background: '#3a7d5c' } });
  return { name, mimeType: 'image/png', buffer: await blank.png().toBuffer() };
}

/** Posts without the page, through a running node that the board does not challenge. Returns the post's id. */
export async function seedPost(
  node: FiveleafNode,
  route: string,
  fields: { text: string; subject?: string; name?: string; link?: string },
): Promise<string> {
  const [board = '', , thread] = route.split('/');
  const api = await node.api();
  const until = watchOutbox(api);
  const entry = await api.call('outbox.post', {
    target: { ...on(board), thread },
    draft: draftOf(fields.text, fields),
  });
  return (await until(entry, 'accepted')).postId;
}

/** Starts a thread without the page, and returns its route. */
export async function seedThread(
  node: FiveleafNode,
  board: string,
  fields: Parameters<typeof seedPost>[2],
): Promise<string> {
  return `${board}/thread/${await seedPost(node, board, fields)}`;
}

export function post(page: Page, number: number): Locator {
  return page.getByRole('article', { name: `Post ${number}`, exact: true });
}

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole('button', { name, exact: true });
}

export function link(within: Page | Locator, name: string): Locator {
  return within.getByRole('link', { name, exact: true });
}

export function field(within: Page | Locator, name: string): Locator {
  return within.getByRole('textbox', { name, exact: true });
}

/** The rows of the moderation view's list, or those that show exactly this text outside a link. */
export function rows(page: Page, text?: string): Locator {
  const all = page.locator('.mod-list > li');
  return text === undefined
    ? all
    : all.filter({ has: page.getByText(text, { exact: true }).and(page.locator(':not(a *)')) });
}

export function composer(page: Page): Locator {
  return page.getByRole('region', { name: /^(Reply|New thread)$/ });
}

export async function goTo(page: Page, address: string): Promise<void> {
  await field(page, 'Address').fill(address);
  await field(page, 'Address').press('Enter');
}

/** Opens the composer, which must be closed, and types into it. */
export async function write(page: Page, text: string): Promise<void> {
  await page.getByRole('button', { name: /^(Write a reply|Start a thread)$/ }).click();
  await field(page, 'Text').fill(text);
}

export async function pickFile(page: Page, file: TestFile | string): Promise<void> {
  const choosing = page.waitForEvent('filechooser');
  await button(page, 'Attach a file').click();
  await (await choosing).setFiles(file);
}

/** Reads the sum in the challenge dialog and answers it, wrongly if `error` is not zero. */
export async function answerSum(page: Page, error = 0): Promise<void> {
  const dialog = page.getByRole('dialog');
  const result = Number(solveSum(await dialog.getByText(/\d+ [+*-] -?\d+/).innerText()));
  await dialog.getByRole('textbox').fill(String(result + error));
  await dialog.getByRole('textbox').press('Enter');
}

export async function expectPicture(image: Locator, naturalWidth: number): Promise<void> {
  await expect(image).toBeVisible();
  await expect(image).toHaveJSProperty('naturalWidth', naturalWidth);
}
