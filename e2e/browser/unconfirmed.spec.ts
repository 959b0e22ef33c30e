import { button, composer, expect, field, post, seedThread, test, write } from '../support/ui';

test(
  'a reply whose verdict never came is unconfirmed, and is posted once when the board wakes',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const host = await newNode().serve();
    const thread = await seedThread(host, await host.createBoard(), { text: 'Opening' });
    const page = await open(await newNode().serve('--peer', await host.address()), thread);
    await write(page, 'First');
    await button(page, 'Post reply').click();
    await expect(post(page, 2)).toContainText('First');

    const frozen = host.peerPid()!;
    process.kill(frozen, 'SIGSTOP');
    try {
      await write(page, 'Second');
      await button(page, 'Post reply').click();
      await expect(composer(page)).toContainText('Sending your reply…');
      await expect(field(page, 'Text')).toHaveValue('');
      await expect(composer(page)).toContainText('Your reply is unconfirmed.', { timeout: 60_000 });
      await expect(field(page, 'Text')).toHaveValue('Second');
      await button(page, 'Send again').click();
    } finally {
      process.kill(frozen, 'SIGCONT');
    }

    await expect(composer(page)).toHaveText('Write a reply', { timeout: 60_000 });
    await write(page, 'Third');
    await button(page, 'Post reply').click();
    await expect(page.getByRole('article').locator('blockquote')).toHaveText(['Opening', 'First', 'Second', 'Third']);
  },
);
