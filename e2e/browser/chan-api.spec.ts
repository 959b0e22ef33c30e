import { MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { button, expect, expectPicture, field, test } from '../support/ui';

test('the API is switched on in Settings, and shows a thread with no peer', async ({ newNode, open, context }) => {
  const node = newNode();
  const folder = new MadeUpFolder(node.home);
  folder.addThread([await folder.withPicture(ordinaryPost(1, 1), 800, 600), ordinaryPost(2, 1)]);
  folder.close();
  const page = await open(await node.serve(), 'settings');
  const setPort = async (port: string) => {
    await field(page, 'API port').fill(port);
    await button(page, 'Set port').click();
  };
  expect(node.apiUrl).toBe('');

  await setPort('many');
  await expect(page.getByRole('alert')).toHaveText('A port is a whole number from 0 to 65535.');
  await setPort(String(node.contact.port));
  await page.getByRole('switch', { name: 'Serve saved threads' }).check();
  await expect(page.getByRole('alert')).toContainText('that port is in use');
  await setPort('0');
  const address = await page.getByText(/^http:.*boards\.json$/).innerText();

  const [{ board }] = JSON.parse(await (await fetch(address)).text()).boards;
  const reader = await context.newPage();
  await reader.goto(new URL(`/${board}/thread/1`, address).href);
  await expect(reader.getByRole('article')).toHaveCount(2);
  await expectPicture(reader.getByRole('img'), 250);
  expect(node.peerPid()).toBeUndefined();

  await node.json('settings', 'apiEnabled', 'false');
  await expect(page.getByText(address)).toBeHidden();
  await expect(fetch(address)).rejects.toThrow();
});
