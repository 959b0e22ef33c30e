import { readFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { recording, type RecordingName } from '../support/media/recordings';
import { LACKS_FILE_TOOLS, NO_FILE_TOOLS } from '../support/media/tools';
import { button, expect, link, pickFile, post, seedThread, test, write } from '../support/ui';

async function postFile(page: Page, name: RecordingName): Promise<void> {
  await write(page, `Here is ${name}`);
  await pickFile(page, { name, mimeType: 'application/octet-stream', buffer: await recording(name) });
  await expect(button(page, 'Remove the file')).toBeVisible();
  await button(page, 'Post reply').click();
  await expect(link(page, name)).toBeVisible();
}

async function expectExplained(page: Page, place: Locator, coding: string, name: string): Promise<void> {
  await expect(place.getByRole('status').filter({ hasText: `It is coded as ${coding}` })).toBeVisible();
  await expect(place.locator('video[controls], audio')).toHaveCount(0);
  const [download] = await Promise.all([page.waitForEvent('download'), link(place, 'Save the file').click()]);
  expect(download.suggestedFilename()).toBe(name);
  expect((await readFile(await download.path())).includes('moov')).toBe(true);
}

test('a file that this computer cannot decode says so, and can be saved', async ({ newNode, open }) => {
  test.skip(LACKS_FILE_TOOLS, NO_FILE_TOOLS);
  const node = await newNode().serve();
  const page = await open(node, await seedThread(node, await node.createBoard(), { text: 'From my phone' }));
  const decodesHevc = await page.evaluate(() => new Audio().canPlayType('video/mp4; codecs="hvc1.1.6.L93.B0"') !== '');
  test.skip(decodesHevc, 'Machine limit: this computer decodes HEVC.');

  // The first has sound, which plays with no error. The second has none, and fails.
  for (const [index, name] of (['hevc.mp4', 'silent-hevc.mov'] as const).entries()) {
    await postFile(page, name);
    await button(page, `Play ${name}`).click();
    await expectExplained(page, post(page, index + 2), 'HEVC', name);
  }
  await postFile(page, 'lossless.m4a');
  await expectExplained(page, post(page, 4), 'Apple Lossless', 'lossless.m4a');

  await page.keyboard.press('g');
  await page.keyboard.press('Home');
  await expectExplained(page, page.locator('.gallery-stage'), 'HEVC', 'hevc.mp4');
});
