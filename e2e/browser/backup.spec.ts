import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { button, expect, post, seedThread, test } from '../support/ui';

const PASSPHRASE = 'five leaves, café';

test(
  'a backup carries a user to another folder, by the page and by commands',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const [old, fresh] = await Promise.all([newNode().serve(), newNode().serve()]);
    const thread = await seedThread(old, await old.createBoard(), { text: 'Written on the old computer' });
    await (await old.api()).call('settings.setPreferences', { theme: 'photon' });
    await (await fresh.api()).call('peers.add', { address: await old.address() });
    const file = path.join(old.home, 'mine.fiveleaf-backup');

    await test.step('the passphrase is typed twice, and the file is downloaded', async () => {
      const page = await open(old, 'settings');
      await button(page, 'Create a backup…').click();
      await page.getByLabel('Passphrase', { exact: true }).fill(PASSPHRASE);
      await page.getByLabel('Passphrase again').fill('five leaves, cafe');
      await button(page, 'Create backup').click();
      await expect(page.getByRole('alert')).toContainText('differ');
      await page.getByLabel('Passphrase again').fill(PASSPHRASE);
      const downloading = page.waitForEvent('download');
      await page.getByLabel('Passphrase again').press('Enter');
      await (await downloading).saveAs(file);
    });

    await test.step('a wrong passphrase is explained, and the right one updates open pages', async () => {
      const [reading, page] = [await open(fresh, thread), await open(fresh, 'settings')];
      await expect(post(reading, 1)).toContainText('Written on the old computer');
      const choosing = page.waitForEvent('filechooser');
      await button(page, 'Restore a backup…').click();
      await (await choosing).setFiles(file);
      await page.getByLabel('Passphrase').fill('something else');
      await button(page, 'Restore').click();
      await expect(page.getByRole('alert')).toHaveText('That is not the passphrase of this backup.');
      await expect(post(reading, 1)).not.toContainText('(You)');

      await page.getByLabel('Passphrase').fill(PASSPHRASE);
      await button(page, 'Restore').click();
      await expect(page.getByRole('dialog')).toContainText('Added 1 identity, 1 own post');
      await button(page, 'Done').click();
      await expect(page.getByRole('radio', { name: 'First identity (restored)' })).toBeChecked();
      await expect(post(reading, 1)).toContainText('(You)');
      await expect(reading.locator('html')).toHaveAttribute('data-theme', 'photon');
      expect(await (await fresh.api()).call('watch.list', {})).toMatchObject([{ unread: 0 }]);
    });

    await test.step('commands read the passphrase from a file as Windows saves it, or from a pipe', async () => {
      const secret = path.join(fresh.home, 'passphrase.txt');
      writeFileSync(secret, `\uFEFF${PASSPHRASE}\r\n`, 'utf16le');
      const earlier = readFileSync(file);
      await fresh.json('backup', 'create', file, '--passphrase-file', secret);
      expect(readFileSync(file)).not.toEqual(earlier);
      const restored = await fresh.run(['backup', 'restore', file, '--passphrase-file', '-'], `${PASSPHRASE}\n`);
      expect(restored).toEqual({ code: 0, stdout: 'There was nothing to add.\n', stderr: '' });
    });
  },
);
