import { TestImageboard } from '../support/imageboard';
import { button, expect, field, link, test } from '../support/ui';

test('a site is added by a link in Settings, paced, subscribed to and removed', async ({ newNode, open }) => {
  const server = await new TestImageboard('vichan').listen();
  server.set(10, [{ no: 10, sub: 'Kettle thread' }]);
  const site = new URL(server.url).host;
  const node = await newNode().serve();
  let page = await open(node);
  await link(page, 'Settings').click();
  const form = page.getByRole('form', { name: 'Add a site' });
  async function add(address: string): Promise<void> {
    await field(form, 'Link to the site, a board or a thread').fill(address);
    await button(form, 'Add site').click();
  }

  await test.step('a search can be cancelled, and a failure has words', async () => {
    server.intercept = () => true;
    await add(`${server.url}/g/`);
    await button(form, 'Cancel').click();
    await expect(form).toContainText('Adding the site was cancelled.');
    server.intercept = () => false;
    await add(`https://${site}/g/`);
    await expect(form).toContainText('does not speak HTTPS');
  });

  await test.step('its kind is found, and its pace set', async () => {
    await add(`${site}/g/res/10.html`);
    await link(page, 'Open the thread').click();
    await expect(page.getByRole('main')).toContainText('Kettle thread');
    await link(page, 'Settings').click();
    await button(page, 'Pace…').click();
    const dialog = page.getByRole('dialog');
    for (const pace of ['0', '0,5']) {
      await field(dialog, 'Seconds between requests').fill(pace);
      await button(dialog, 'Save').click();
      if (pace === '0') await expect(dialog).toContainText('The pace is a number of seconds from 0.1 to 20.');
    }
    await expect(page.getByRole('list', { name: 'Sites' })).toContainText('vichan · a request every 0.5 s');
  });

  const boards = () => page.getByRole('region', { name: 'Boards', exact: true }).getByRole('link');
  await test.step('a subscription outlasts a restart', async () => {
    await boards().click();
    await button(page, 'Subscribe').click();
    await expect(button(page, 'Subscribed')).toHaveAttribute('aria-pressed', 'true');
    await page.close();
    await node.stop();
    page = await open(await node.serve());
    await expect(boards()).toContainText(site);
    await link(page, 'Subscriptions').click();
    await expect(page.getByRole('list', { name: 'Threads' }).getByRole('listitem')).toContainText([`/g/ ${site}`]);
  });

  await test.step('removing the site takes its boards away', async () => {
    await node.json('site', 'remove', site);
    await expect(page.getByRole('heading', { name: 'No subscriptions yet' })).toBeVisible();
    await expect(boards()).toHaveCount(0);
  });
  server.close();
});
