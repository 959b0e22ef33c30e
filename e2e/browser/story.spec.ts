import {
  answerSum,
  button,
  composer,
  expect,
  expectPicture,
  field,
  goTo,
  pickFile,
  picture,
  post,
  test,
  write,
} from '../support/ui';

test('one node hosts a thread with a picture; another reads it, passes the sum and replies', async ({
  newNode,
  open,
}) => {
  const [hostNode, guestNode] = await Promise.all([newNode().serve(), newNode().serve()]);
  const host = await open(hostNode);

  await test.step('the host creates a board and a thread', async () => {
    await expect(host).not.toHaveURL(/token/);
    await field(host, 'Title').fill('Gardening');
    await host.getByRole('radio', { name: 'A sum' }).check();
    await button(host, 'Create board').click();
    await expect(host.getByRole('heading', { name: 'No threads yet' })).toBeVisible();
    await expect(host.getByRole('region', { name: 'My boards' }).getByRole('link')).toHaveText('Gardening');

    await write(host, `Look what came up.${'\n>another leaf'.repeat(55)}`);
    await field(host, 'Subject').fill('First sprout');
    await pickFile(host, await picture('sprout.png'));
    await expect(host.getByRole('img', { name: 'Attached picture' })).toBeVisible();
    await host.getByRole('checkbox', { name: 'Post as Owner' }).check();
    await button(host, 'Post thread').click();
    await expect(host).toHaveURL(/\/thread\/Qm/);
    await expect(post(host, 1)).toContainText('First sprout Anonymous Owner (You)');
  });

  const guest = await open(guestNode);
  await test.step('the guest opens the invite and sees the picture', async () => {
    await button(host, 'Share').click();
    await expect(host.getByRole('dialog')).toContainText('works only on this computer');
    const invite = await field(host, 'Invite').inputValue();
    await button(host, 'Done').click();

    await goTo(guest, invite);
    await expect(guest.getByRole('log')).toContainText('Added 1 peer from the invite.');
    await expect(post(guest, 1)).toContainText('Look what came up.');
    await expect(post(guest, 1)).not.toContainText('(You)');
    await expectPicture(post(guest, 1).locator('img'), 500);
    await button(guest, 'Picture sprout.png').click();
    await expectPicture(post(guest, 1).locator('img'), 800);
    await button(guest, 'Picture sprout.png').click();
  });

  await test.step('a wrong answer is refused, and the text stays', async () => {
    await button(guest, 'No.1').click();
    await expect(field(guest, 'Text')).toBeFocused();
    await guest.keyboard.type('Is it basil?');
    await guest.keyboard.press('Control+Enter');
    await answerSum(guest, 1);
    await expect(composer(guest).getByRole('alert')).toContainText(/refused your reply.*wrong answer/i);
    await expect(field(guest, 'Text')).toHaveValue('>>1\nIs it basil?');
  });

  const scroller = host.locator('.page');
  await scroller.evaluate((element) => element.scrollTo(0, 90));

  await test.step('the right answer posts the reply', async () => {
    await button(guest, 'Send again').click();
    await answerSum(guest);
    await button(guest, 'Go to your post').click();
    await expect(post(guest, 2)).toContainText('(You)');
    await expect(post(guest, 2)).toBeInViewport();
    await expect(composer(guest)).toHaveText('Write a reply');
  });

  await test.step('it reaches the host without moving the page', async () => {
    await expect(post(host, 2)).toContainText('>>1 (OP) (You)');
    await expect(button(host, '1 new reply')).toBeVisible();
    await expect(scroller).toHaveJSProperty('scrollTop', 90);
    await expect(post(host, 1).getByRole('group', { name: 'Replies to this post' })).toHaveText('>>2');
    await button(host, '1 new reply').click();
    await expect(post(host, 2)).toBeInViewport();
    await expect(button(host, '1 new reply')).toBeHidden();
    await expect(host.getByRole('article')).toHaveCount(2);
  });

  await test.step('the guest deletes the reply', async () => {
    await button(post(guest, 1), 'Post menu').click();
    const offered = guest.getByRole('menuitem').filter({ hasNotText: /^(Hide|Filter|Block|Search)/ });
    await expect(offered).toHaveText([/Quote/, /Copy link/, /Report/, /Save/, /Stop watching/, /Mark as unread/]);
    await guest.keyboard.press('Escape');
    await button(post(guest, 2), 'Post menu').click();
    await guest.getByRole('menuitem', { name: 'Delete' }).click();
    await button(guest, 'Delete post').click();
    // A new board is under the manager, which purges what its author deletes.
    for (const page of [guest, host]) await expect(post(page, 2)).toBeHidden();
  });
});
