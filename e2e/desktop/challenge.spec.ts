import { mergeTests } from '@playwright/test';
import { hostWithPageChallenge } from '../support/page-challenge';
import { test as withStock } from '../support/stock-pkc';
import { test as withToday } from '../support/today';
import { button, expect, goTo, post, write } from '../support/ui';
import { callOnce, test as withWindow } from './fixtures';

const test = mergeTests(withWindow, withStock, withToday);

test('the window shows a challenge page, which cannot reach the app', async ({
  desktop: { window },
  stock,
  services,
}) => {
  const { board, peer, thread } = await hostWithPageChallenge(stock, services);
  await goTo(window, `fiveleaf://${board}/thread/${thread}?peer=${peer}`);
  await write(window, 'From the window');
  await button(window, 'Post reply').click();
  await button(window, 'Open the page').click();
  const frame = window.frameLocator('.challenge-frame');
  await expect(frame.locator('#reach')).toHaveText('isolated');
  const app = new URL(window.url()).origin;
  const reachApp = (_: unknown, origin: string) =>
    fetch(origin, { mode: 'no-cors' }).then(
      () => 'answered',
      () => 'blocked',
    );
  expect(await frame.locator('body').evaluate(reachApp, app)).toBe('blocked');
  await frame.getByRole('button').click();
  await expect(post(window, 2)).toContainText('From the window');
});

test('the spam blocker’s sign-in goes to the system’s browser, or to the clipboard if none opens', async ({
  desktop: { app, window },
  node,
  today,
}) => {
  const board = await today.board();
  const thread = board.seed({ title: 'Kettles', link: await today.files.picture() });
  await board.publish();
  const services = { gateways: [today.gateway.url], pubsubProviders: [today.provider.url] };
  await callOnce(node, 'settings.setNetwork', { gatewayOnly: true, ...services });
  today.blocker.risk = 'sign-in';
  const frame = window.frameLocator('.challenge-frame');
  const opened = await app.evaluateHandle(({ shell, dialog }) => {
    const urls: string[] = [];
    shell.openExternal = async (url) => {
      if (url.includes('/apple/')) throw new Error('No browser.');
      urls.push(url);
    };
    dialog.showMessageBox = async () => ({ response: 0, checkboxChecked: false });
    return urls;
  });
  const reply = async (text: string) => {
    await write(window, text);
    await button(window, 'Post reply').click();
    await button(window, 'Open the page').click();
  };

  await goTo(window, `${board.key}/thread/${thread}`);
  await reply('From a VPN');
  await frame.getByRole('button', { name: 'Sign in with Google' }).click();
  await expect.poll(() => opened.jsonValue()).toHaveLength(1);
  await today.blocker.signIn((await opened.jsonValue())[0]!);
  await expect(post(window, 2)).toContainText('From a VPN');

  await reply('With no browser');
  await frame.getByRole('link', { name: 'Sign in with Apple' }).click();
  const copied = () => app.evaluate(({ clipboard }) => clipboard.readText());
  await expect.poll(copied).toContain('/oauth/apple/start');
  await today.blocker.signIn(await copied());
  await expect(post(window, 3)).toContainText('With no browser');
  expect(await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)).toBe(1);
});
