import { mergeTests } from '@playwright/test';
import { throughGateway } from '../support/through-gateway';
import { test as withToday } from '../support/today';
import { button, expect, link, post, rows, test as withPage } from '../support/ui';

const test = mergeTests(withPage, withToday);

test('a moderator sees why a post is held, and what it crossposts, before approving it', async ({
  today,
  newNode,
  open,
}) => {
  const node = await throughGateway(newNode(), today);
  const { identity } = await (await node.api()).call('node.status', {});
  const [origin, board] = [await today.board(), await today.board({ roles: { [identity]: { role: 'moderator' } } })];
  board.seed(
    { crosspost: origin.crosspostOf(origin.seed({ content: 'Buy <b>kettles</b>' })) },
    { held: 'A first post.' },
  );
  await board.publish();

  const page = await open(node, board.key);
  await link(page, 'Moderate 1').click();
  await expect(rows(page)).toContainText(/Crossposted from board1\.bso:\s+Buy <b>kettles<\/b>.*Held: A first post\./s);
  await expect(page.getByText('This board’s host is not Fiveleaf')).toBeVisible();
  await expect(page.getByRole('navigation', { name: 'Moderation' }).getByRole('link')).toHaveText([
    'Recent',
    'Queue 1',
    'Removed',
  ]);
  await button(rows(page), 'Approve').click();
  await expect(rows(page)).toContainText('Approved');
  await link(page, 'Open board').click();
  await expect(post(page, 1).getByRole('group', { name: 'Crosspost' })).toContainText('Buy <b>kettles</b>');
});
