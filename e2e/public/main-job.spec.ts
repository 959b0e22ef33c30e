import { getCACertificates, setDefaultCACertificates } from 'node:tls';
import { mergeTests } from '@playwright/test';
import { callOnce, launch } from '../desktop/fixtures';
import { HOLD_REASON, now, test as withToday, type Board, type Today } from '../support/today';
import { button, composer, expect, expectPicture, field, link, pickFile, picture, post, write } from '../support/ui';
import { CERTIFICATE, SITE_ADDRESS } from '../today/web/https-site';
import { test as inPublicMode } from './fixtures';

const test = mergeTests(inPublicMode, withToday);

/** 150 threads with a picture each. The one on top has 300 replies, and a gallery and a crosspost among the first. */
async function fill(board: Board, today: Today) {
  const pictures = await Promise.all(
    ['#369', '#963', '#693', '#936'].map((colour) => today.files.picture(colour, 400, 300)),
  );
  const [long] = Array.from({ length: 150 }, (_, index) =>
    board.seed({
      title: `Topic ${index}`,
      content: `What about number ${index}?`,
      link: pictures[index % 4],
      timestamp: now() - 9000 + index,
    }),
  );
  const origin = await today.board({ name: 'sci.bso' });
  const crosspost = origin.crosspostOf(
    origin.seed({ title: 'Elsewhere', content: 'First said here', link: pictures[3] }),
  );
  const gallery = pictures.slice(1, 3).map((url, index) => ({ url, htmlTagName: 'img', alt: `View ${index}` }));
  for (let index = 0; index < 300; index++) {
    const extra = [{ gallery }, { crosspost }][index];
    board.seed(
      { content: `Reply ${index} ${'and so on '.repeat(20)}`, timestamp: now() - 900 + index, ...extra },
      { parent: long },
    );
  }
  await board.publish();
  return long!;
}

test('a newcomer joins, reads /g/ through the gateway, posts a picture through the spam blocker, replies and saves', async ({
  node,
  today,
  services,
}) => {
  const board = await today.board({ name: 'technology.bso', title: '/g/ - Technology' });
  const long = await fill(board, today);
  today.gateway.redirects = true;
  setDefaultCACertificates([...getCACertificates(), CERTIFICATE.cert]);
  node.variables.NODE_EXTRA_CA_CERTS = today.files.caFile;
  const { app, window } = await launch(node, '--ignore-certificate-errors');
  try {
    await callOnce(node, 'settings.setNetwork', {
      directory: '',
      nameResolvers: [await services.nameResolver({ technology: board.key })],
      trackers: [(await services.tracker()).url],
      gateways: [today.gateway.url],
      pubsubProviders: [today.provider.url],
      catbox: today.files.uploadUrl,
    });
    await callOnce(node, 'settings.setPreferences', { mediaHosts: [SITE_ADDRESS] });
    const opened = await app.evaluateHandle(({ shell }) => {
      const urls: string[] = [];
      shell.openExternal = async (url) => void urls.push(url);
      return urls;
    });

    await test.step('the catalog and a long thread', async () => {
      await button(window, 'Join the 5chan network').click();
      // The directory is set only after joining, since a directory on this computer would have
      // replaced the welcome page.
      await callOnce(node, 'settings.setNetwork', {
        directory: await services.directory({ g: [{ address: board.name, publicKey: board.key }] }),
      });
      await window.getByRole('list', { name: 'Directory' }).getByRole('link').click();
      await link(window, 'Catalog').click();
      await expect(window.getByRole('list', { name: 'Threads' }).getByRole('listitem')).toHaveCount(150);
      const card = window.getByRole('link', { name: /^Topic 0 .*300 replies/ });
      await expectPicture(card.locator('img'), 400);
      await card.click();
      await expectPicture(post(window, 151).getByRole('button', { name: 'Picture View 1' }).locator('img'), 400);
      const crosspost = post(window, 152).getByRole('group', { name: 'Crosspost' });
      await expect(crosspost).toContainText(/Crossposted from sci\.bso.*Elsewhere.*First said here/s);
      await expectPicture(crosspost.locator('img'), 400);
      await window.locator('.posts').click({ position: { x: 2, y: 2 } });
      await window.keyboard.press('End');
      await expect(post(window, 450)).toContainText('Reply 299');
      await link(window, 'Index').first().click();
    });

    await test.step('a thread with a picture, by a sign-in, which a moderator then approves', async () => {
      Object.assign(today.blocker, { risk: 'sign-in', holdReason: HOLD_REASON });
      await write(window, 'My new kettle');
      await field(window, 'Subject').fill('Kettles');
      await pickFile(window, await picture('kettle.png', 320, 200));
      await expect(composer(window).getByRole('img', { name: 'Attached picture' })).toBeVisible();
      await button(window, 'Post thread').click();
      await button(window, 'Agree and post').click();
      await window.getByLabel('Do not ask again').check();
      await button(window, 'Open the page').click();
      await window.frameLocator('.challenge-frame').getByRole('button', { name: 'Sign in with Google' }).click();
      await expect.poll(() => opened.jsonValue()).toHaveLength(1);
      await today.blocker.signIn((await opened.jsonValue())[0]!);
      await expect(composer(window)).toContainText(HOLD_REASON);
      await board.moderate(board.posts.all.at(-1)!.cid, { approved: true });
      await expect(post(window, 451)).toContainText(/Kettles.*\(You\).*My new kettle/s);
    });

    await test.step('a reply, and both threads saved', async () => {
      Object.assign(today.blocker, { risk: 'pass', holdReason: undefined });
      await link(post(window, 451), 'Open thread').click();
      await write(window, '>>451\nIt whistles.');
      await button(window, 'Post reply').click();
      await expect(post(window, 452)).toContainText('It whistles.');
      await button(window, 'Save thread').click();
      await expect(button(window, 'Saved')).toBeVisible();
      await field(window, 'Address').fill(`/g/thread/${long}`);
      await field(window, 'Address').press('Enter');
      await button(window, 'Save thread').click();
      await link(window, 'Open the library').last().click();
      const saved = window.getByRole('list', { name: 'Saved threads' });
      await expect(saved).toContainText('301 posts · 4 files');
      await expect(saved).toContainText('2 posts · 1 file');
      await expect(window.getByText('Connected through a gateway')).toBeVisible();
    });
  } finally {
    await app.close();
  }

  await board.publish();
  const client = today.client();
  const { comment, replies } = await client.thread(board, board.posts.all.at(-2)!.cid);
  expect([comment.content, ...replies.map((reply) => reply.comment.content)]).toEqual([
    'My new kettle',
    '>>451\nIt whistles.',
  ]);
  expect(await client.picture(comment.link)).toMatchObject({ width: 320, height: 200, format: 'png' });
  expect(board.received.map(({ verdict }) => verdict?.success)).toEqual([true, true]);
});
