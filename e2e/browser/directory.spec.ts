import { mergeTests } from '@playwright/test';
import { hostWithPageChallenge } from '../support/page-challenge';
import { test as withStock } from '../support/stock-pkc';
import { button, expect, field, goTo, link, post, test as withPage, write } from '../support/ui';

const test = mergeTests(withPage, withStock);

test('from the directory to a posted reply, through a challenge on a web page', async ({
  newNode,
  open,
  stock,
  services,
}) => {
  const { board, peer, visits, thread } = await hostWithPageChallenge(stock, services);
  const reader = await newNode().serve('--peer', peer);
  const page = await open(reader);

  await test.step('the welcome offers to join, and the directory’s address is a setting', async () => {
    await button(page, 'Join the 5chan network').click();
    await expect(page.getByRole('alert')).toContainText('FIVELEAF_NETWORK is set');
    await link(page, 'Network').click();
    await expect(page.getByRole('list', { name: 'Trackers' }).getByRole('listitem').first()).toContainText(
      'Off in local mode',
    );
    await field(page, 'Directory').fill(
      await services.directory({ t: [{ address: 'tea.bso', publicKey: board }], x: [] }),
    );
    await field(page, 'Directory').press('Enter');
    await expect(page.getByText('Saved.')).toBeVisible();
  });

  await link(page, 'Fiveleaf').click();
  const entries = page.getByRole('list', { name: 'Directory' }).getByRole('link');
  await expect(entries).toHaveText([/Topic t/]);
  await page.getByRole('switch', { name: 'Show adult boards' }).check();
  await expect(entries).toHaveText([/Topic t/, /Topic x/]);
  await page.getByLabel('Rules of /t/').click();
  await expect(page.getByText('Keep to t.')).toBeVisible();
  await entries.first().click();
  await button(page, 'Subscribe').click();
  await link(page, 'Subscriptions').click();
  await page.getByRole('link', { name: /Kettles.*\/t\// }).click();

  await write(page, 'The copper one, as >>>/t/1 asked');
  await expect(page.getByText('This board shows your key')).toBeVisible();
  await field(page, 'Name').fill('Cook#password');
  await button(page, 'Post reply').click();
  await expect(page.getByRole('dialog')).toContainText('sees your IP address');
  expect(visits).toEqual([]);
  await page.getByLabel('Do not ask again').check();
  await button(page, 'Open the page').click();
  const frame = page.frameLocator('.challenge-frame');
  await expect(frame.locator('#theme')).toHaveText('bitsocial-theme light');
  await expect(frame.locator('#reach')).toHaveText('isolated');
  await frame.getByRole('button').click();
  await expect(post(page, 2)).toContainText(/Cook ![\w./]{10} .*\(You\).*The copper one/s);
  await expect(post(page, 2).getByRole('link', { name: /^>>>\/t\/1/ })).toBeVisible();
  expect(Object.fromEntries(visits[0]!.searchParams)).toEqual({
    user: (await reader.json('status')).identity,
    theme: 'light',
  });

  await test.step('its link is one that the official client opens, and leads back', async () => {
    await button(page, 'Share').click();
    await expect(field(page, 'Link')).toHaveValue(`https://s.5chan.app/${board}/thread/${thread}`);
    await button(page, 'Done').click();
    const reply = (await reader.json('thread', `t/thread/${thread}`)).posts[1].id;
    await goTo(page, 'nosuch');
    await expect(page.getByRole('alert')).toContainText('The directory has no such board');
    await goTo(page, `https://pleb.bz/p/tea.eth/c/${reply}`);
    await expect(post(page, 2)).toHaveAttribute('aria-current', 'true');
    await expect(field(page, 'Address')).toHaveValue(`${board}/thread/${thread}`);
  });

  await link(page, 'Network').click();
  await button(page, 'Ask again').click();
  await page.reload();
  await expect(page.getByText('Who sees your IP address')).toBeVisible();
  await expect(button(page, 'Ask again')).toBeHidden();
});
