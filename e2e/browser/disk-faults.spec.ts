import { on } from '../support/api';
import { test } from '../support/small-disk';
import { button, composer, expect, field, post, write } from '../support/ui';

test(
  'a draft typed on a full disk stays, and is stored once there is room',
  { tag: '@long' },
  async ({ newNode, smallDisk, open }) => {
    const node = newNode();
    const disk = smallDisk(node);
    const board = await (await node.serve()).createBoard();
    const [api, page] = [await node.api(), await open(node, board)];
    const warning = page.getByText(/The draft is not saved\..*the disk is full/);
    await write(page, 'One');
    await expect.poll(() => api.call('draft.get', on(board))).toMatchObject({ text: 'One' });

    disk.fill();
    await field(page, 'Text').fill('One and two');
    await expect(warning).toBeVisible();
    await page.reload();
    await expect(field(page, 'Text')).toHaveValue('One and two');
    await expect(warning).toBeVisible();

    disk.free();
    await expect(warning).toBeHidden();
    expect(await api.call('draft.get', on(board))).toMatchObject({ text: 'One and two' });
    await button(composer(page), 'Post thread').click();
    await expect(post(page, 1)).toContainText('One and two');
  },
);
