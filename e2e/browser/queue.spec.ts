import { mergeTests } from '@playwright/test';
import { throughGateway } from '../support/through-gateway';
import { test as withToday } from '../support/today';
import { button, expect, post, test as withPage } from '../support/ui';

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
  await page.getByRole('button', { name: /queue|approval/i }).click();
  await expect(page.getByRole('dialog')).toContainText(
    /The board says: A first post\..*Crossposted from board1\.bso:\s+Buy <b>kettles<\/b>/s,
  );
  await button(page, 'Approve').click();
  await expect(post(page, 1).getByRole('group', { name: 'Crosspost' })).toContainText('Buy <b>kettles</b>');
});
