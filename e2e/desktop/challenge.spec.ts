import { mergeTests } from '@playwright/test';
import { hostWithPageChallenge } from '../support/page-challenge';
import { test as withStock } from '../support/stock-pkc';
import { button, expect, goTo, post, write } from '../support/ui';
import { test as withWindow } from './fixtures';

const test = mergeTests(withWindow, withStock);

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
