import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { hostAndReader } from '../support/api';
import { configure } from '../support/manager';
import { seedRichThread } from '../support/saving';
import { button, expect, expectPicture, field, link, post, test } from '../support/ui';

test(
  'a saved thread outlives its board, and can be taken elsewhere',
  { tag: '@long' },
  async ({ newNode, open, context }) => {
    const { host, board, reader } = await hostAndReader(newNode);
    const { thread, op, code } = await seedRichThread(host, board);
    const notice = /^Saved on \d{4}-/;

    await test.step('it is saved from the catalog, and then purged', async () => {
      const page = await open(reader, `${board}/catalog`);
      await button(page, 'Save thread').click();
      await link(page, 'Open the library').click();
      const row = page.getByRole('list', { name: 'Saved threads' }).getByRole('link');
      await expect(row).toContainText(/4 posts · 2 files.*Live/);
      await row.click();
      await button(page, 'Saved').click();
      await expect(page.getByRole('dialog')).toContainText('It is live');
      await button(page, 'Done').click();
      await host.json('mod', board, code, 'remove', '--reason', 'Off topic');
      await expect(post(page, 3)).toContainText('Removed by a moderator. Reason: Off topic');
      await expect(post(page, 3)).not.toContainText('int main');
      configure(host, board, { archivePurgeSeconds: 1 });
      await host.json('mod', board, op, 'archive');
      await expect(page.getByRole('status').filter({ hasText: notice })).toContainText('It is gone from the board');
      await page.close();
    });

    await host.stop();
    await reader.stop();
    const page = await open(await reader.serve(), thread);

    await test.step('it opens whole, with no peer', async () => {
      for (const number of [1, 2]) {
        await button(post(page, number), 'Picture image.jpg').click();
        await expectPicture(post(page, number).locator('img'), 640);
      }
      await button(post(page, 3), 'Show your saved copy').click();
      await expect(post(page, 3).locator('.hljs-keyword')).toHaveText('return');
      await expect(post(page, 4).locator('.katex')).toBeVisible();
      expect(reader.peerPid()).toBeUndefined();
    });

    await test.step('a note is kept, a search leads to its post, and text can be hidden', async () => {
      await button(page, 'Saved').click();
      await field(page, 'Note').fill('For the talk');
      await button(page, 'Done').click();
      await link(page, 'Saved').click();
      await expect(page.getByRole('list', { name: 'Saved threads' })).toContainText(/For the talk.*Gone/);
      await page.getByLabel('State').selectOption('Live');
      await expect(page.getByText('No saved thread matches')).toBeVisible();
      await page.getByRole('searchbox').fill('cafe 日本');
      await expect(page.locator('mark')).toHaveText(['café', '日本']);
      await page.getByRole('list', { name: 'Matching posts' }).getByRole('link').click();
      await expect(post(page, 2)).toHaveAttribute('aria-current', 'true');
      await button(post(page, 2), 'Post menu').click();
      await page.getByRole('menuitem', { name: 'Hide text' }).click();
      await expect(post(page, 2)).not.toContainText('café');
      await button(post(page, 2), 'Show text').click();
      await expect(post(page, 2)).toContainText('café');
    });

    async function startExport(form: RegExp) {
      await button(page, 'Saved').click();
      await button(page, 'Export…').click();
      await page.getByRole('radio', { name: form }).check();
    }

    await test.step('the exported page needs nothing outside its folder', async () => {
      const folder = path.join(reader.home, 'export #1');
      await startExport(/^A folder/);
      await field(page, 'Into the folder').fill(folder);
      await button(page, 'Export').click();
      await expect(page.getByText(`Exported to ${folder}`)).toBeVisible();

      const exported = await context.newPage();
      const [requests, complaints]: [string[], string[]] = [[], []];
      exported.on('request', (request) => requests.push(request.url()));
      exported.on('console', (message) => complaints.push(message.text()));
      await exported.goto(pathToFileURL(path.join(folder, 'index.html')).href);
      for (const id of ['#p1', '#p2']) await expectPicture(exported.locator(`${id} img`), 500);
      await link(exported.locator('#p4'), '>>2').click();
      await expect(exported.locator(':target')).toContainText('café');
      await exported.locator('#p3 summary').click();
      await expect(exported.locator('.hljs-keyword')).not.toHaveCSS('color', 'rgb(0, 0, 0)');
      await expect(exported.locator('.katex-html')).toBeVisible();
      const fonts = await exported.evaluate(async () =>
        [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded').map(({ family }) => family),
      );
      expect(fonts).toContain('KaTeX_Math');
      await expect(exported.locator('script')).toHaveCount(0);
      expect(requests.filter((url) => !url.startsWith(`${pathToFileURL(folder).href}/`))).toEqual([]);
      expect(complaints).toEqual([]);
    });

    await test.step('its zip is imported on another computer, and deleted there', async () => {
      await startExport(/^One file/);
      const downloading = page.waitForEvent('download');
      await button(page, 'Export').click();
      const download = await downloading;
      expect(download.suggestedFilename()).toBe('1 why a b c.chan.zip');

      const other = await open(await newNode().serve(), 'saved');
      await button(other, 'Import…').click();
      const choosing = other.waitForEvent('filechooser');
      await button(other, 'Choose a zip or JSON file…').click();
      await (await choosing).setFiles(await download.path());
      await expect(other.getByRole('dialog')).toContainText('Imported 1 thread with 4 verified posts.');
      await link(other, 'Open it').click();
      await expectPicture(post(other, 2).locator('img'), 500);
      await expect(button(post(other, 3), 'Show your saved copy')).toBeVisible();
      await button(other, 'Saved').click();
      await button(other, 'Delete…').click();
      await button(other, 'Delete').click();
      await expect(other.getByText('Nothing is saved yet')).toBeVisible();
    });
  },
);
