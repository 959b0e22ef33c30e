import { AxeBuilder } from '@axe-core/playwright';
import { mergeTests, type Locator, type Page } from '@playwright/test';
import { LIMITS } from '../../src/shared/model/limits';
import { hostAndReader, on } from '../support/api';
import { serveOn } from '../support/stand-in-user';
import { test as withToday } from '../support/today';
import {
  button,
  composer,
  expect,
  field,
  goTo,
  link,
  picture,
  post,
  test as withPage,
  write,
  type TestFile,
} from '../support/ui';
import { PRESET, QUESTION } from '../today/board/settings';

const test = mergeTests(withPage, withToday);

/** Pictures that differ in content, as well as in name. */
const pictures = (...names: string[]) =>
  Promise.all(names.map((name, index) => picture(`${name}.png`, 40 + index, 30)));
const tiles = (page: Page): Locator => page.getByRole('listbox', { name: 'Posts of the dump' }).getByRole('option');

async function drop(page: Page, files: TestFile[]): Promise<void> {
  await page.getByRole('main').evaluate(
    (element, given) => {
      const dataTransfer = new DataTransfer();
      for (const { name, mimeType: type, bytes } of given)
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], name, { type }));
      element.dispatchEvent(new DragEvent('drop', { bubbles: true, cancelable: true, dataTransfer }));
    },
    files.map(({ name, mimeType, buffer }) => ({ name, mimeType, bytes: [...buffer] })),
  );
}

async function expectOrder(page: Page, ...names: string[]): Promise<void> {
  const read = () => tiles(page).evaluateAll((all) => all.map((tile) => tile.ariaLabel?.replace(/^\d+: |\.png$/g, '')));
  await expect.poll(read).toEqual(names);
}

test(
  'dropped files become a dump that opens a thread and waits out the cooldown',
  { tag: '@long' },
  async ({ newNode, open }) => {
    const { host, board, reader } = await hostAndReader(newNode);
    const api = await host.api();
    const settings = await api.call('hosting.settings', on(board));
    const setCooldown = (replyCooldownSeconds: number) =>
      api.call('hosting.edit', { ...on(board), settings: { ...settings, limits: { replyCooldownSeconds } } });
    await setCooldown(600);
    const page = await open(reader, board);
    const [a, b, c, d] = await pictures('a', 'b', 'c', 'd');

    await test.step('too many files are refused, and a bad one is named while the others stay', async () => {
      await write(page, 'Opening');
      await field(page, 'Subject').fill('Leaves');
      await field(page, 'Name').fill('Gardener');
      await drop(
        page,
        Array.from({ length: LIMITS.dumpPosts + 1 }, () => a!),
      );
      await expect(composer(page).getByRole('alert')).toContainText('at most 150 posts');
      await drop(page, [a!, { name: 'notes.png', mimeType: 'image/png', buffer: Buffer.from('No picture') }, b!, c!]);
      await expectOrder(page, 'a', 'b', 'c');
      await expect(composer(page).getByRole('alert')).toContainText(/1 file could not be attached\.\s*notes\.png: \w+/);
      await expect(field(page, 'Text')).toHaveValue('Opening');
      const choosing = page.waitForEvent('filechooser');
      await button(page, 'Add files, each as a post of its own').click();
      await (await choosing).setFiles([d!]);
      await expectOrder(page, 'a', 'b', 'c', 'd');
    });

    await test.step('each post has its own text, file name and spoiler', async () => {
      await tiles(page).nth(1).click();
      await field(page, 'Text').fill('Covered');
      await page.getByRole('checkbox', { name: 'Spoiler' }).check();
      await button(page, 'Rename b.png').click();
      await field(page, 'File name').fill('oak leaf');
      await page.keyboard.press('Enter');
      await tiles(page).nth(2).click();
      await expect(field(page, 'Text')).toHaveValue('');
      await expect(page.getByRole('checkbox', { name: 'Spoiler' })).not.toBeChecked();
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('.composer').analyze();
      expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
    });

    await test.step('posts are moved and removed by mouse and by keys', async () => {
      await tiles(page).nth(3).dragTo(tiles(page).nth(1));
      await expectOrder(page, 'a', 'd', 'oak_leaf', 'c');
      await page.getByRole('listbox').press('Shift+ArrowRight');
      await expectOrder(page, 'a', 'oak_leaf', 'd', 'c');
      await page.keyboard.press('ArrowLeft');
      await page.keyboard.press('Delete');
      await expectOrder(page, 'a', 'd', 'c');
      await button(page, 'Undo').click();
      await expectOrder(page, 'a', 'oak_leaf', 'd', 'c');
      await page.reload();
      await expectOrder(page, 'a', 'oak_leaf', 'd', 'c');
    });

    await test.step('the first opens the thread, and the third waits', async () => {
      await button(page, 'Send 4 posts').click();
      await expect(post(page, 2)).toContainText('Covered');
      await expect(post(page, 1)).toContainText(/Leaves.*Gardener/);
      await expect(button(post(page, 2), 'Reveal spoiler')).toBeVisible();
      await expect(composer(page)).toContainText('cooldown of 600 s between replies');
      await expect(page.getByRole('timer')).toHaveText(/^(10:00|9:\d\d)$/);
      await link(page, 'History').click();
      await link(page, 'Drafts').click();
      await expect(page.getByRole('list', { name: 'Drafts' })).toContainText('Dump: 2 of 4 sent · d.png, c.png');
      await link(page, 'Dump: 2 of 4 sent').click();
    });

    await test.step('it goes on by itself after a shorter cooldown, while the user is elsewhere', async () => {
      await setCooldown(3);
      await button(page, 'Try now').click();
      await link(page, 'Settings').click();
      await expect(page.getByText('Your dump is done: 4 posts sent.')).toBeVisible();
      await api.call('board.refresh', on(board));
      const { threads } = await api.call('board.get', on(board));
      const thread = { ...on(board), thread: threads[0]!.op.id };
      const read = () =>
        api.call('thread.refresh', thread).then(async () => (await api.call('thread.get', thread)).posts);
      await expect
        .poll(async () => (await read()).map(({ name, files }) => `${name} ${files[0]?.name}`))
        .toEqual(['a', 'oak_leaf', 'd', 'c'].map((name) => `Gardener ${name}.png`));
    });
  },
);

test('a dump meets challenges, a refusal, a rate limit and kill -9, and posts each file once', async ({
  today,
  newNode,
  open,
}) => {
  const board = await today.board({ challenges: QUESTION });
  const thread = board.seed({ title: 'Kettles', link: await today.files.picture() });
  await board.publish();
  const node = await serveOn(today, newNode(), { fileHost: 'catbox' });
  const page = await open(node, `${board.key}/thread/${thread}`);
  const dialog = page.getByRole('dialog');
  const answer = async (text: string) => {
    await dialog.getByRole('textbox').fill(text);
    await button(dialog, 'Send answer').click();
  };

  await write(page, 'One');
  await drop(page, await pictures('a', 'b', 'c'));
  await expectOrder(page, 'a', 'b', 'c');
  await tiles(page).nth(1).click();
  await button(page, 'No.1').click();
  await page.keyboard.type('Two');
  await button(page, 'Send 3 posts').click();

  await test.step('a wrong answer pauses it and says why', async () => {
    await answer('5');
    await expect(composer(page).getByRole('alert')).toContainText(
      /paused: 0 of 3 sent\. Post 1 \(a\.png\): Wrong answer/,
    );
    await button(page, 'Resume').click();
    await answer('4');
    await expect(post(page, 2)).toContainText('One');
    await button(dialog, 'Pause the dump').click();
    await expect(composer(page)).toContainText('Dump paused: 1 of 3 sent.');
  });

  await test.step('a challenge leaves the keys to someone who is typing, and is offered once', async () => {
    await write(page, 'Meanwhile');
    await button(page, 'Resume').dispatchEvent('click');
    await expect(button(composer(page), 'Answer')).toBeVisible();
    await expect(field(page, 'Text')).toBeFocused();
    await button(page, 'Answer').click();
    await button(dialog, 'Pause the dump').click();
    await expect(composer(page)).toContainText('Dump paused: 1 of 3 sent.');
  });

  await test.step('the preset’s rate limit is waited out', async () => {
    const exclude = [{ rateLimit: 1, rateLimitChallengeSuccess: false }];
    await board.edit({ settings: { challenges: [{ ...PRESET.challenges[0]!, exclude }] } });
    await button(page, 'Resume').click();
    await expect(composer(page)).toContainText('Too many failed attempts.');
    await expect(page.getByRole('timer')).toHaveText(/^(15:00|14:\d\d)$/);
    await board.edit({ settings: { challenges: [] } });
  });

  await test.step('the core dies while the board takes a post, and goes on with no page open', async () => {
    const accept = board.accept.bind(board);
    const killed = Promise.withResolvers<void>();
    board.accept = async (...given) => {
      board.accept = accept;
      await node.stop('SIGKILL');
      return accept(...given).finally(killed.resolve);
    };
    await button(page, 'Try now').click();
    await killed.promise;
    await page.close();
    await node.serve();
    const api = await node.api();
    await expect.poll(() => api.call('dump.list', {}), { timeout: 60_000 }).toEqual([]);
    const sent = board.posts.all.slice(1).map(({ comment }) => [comment.content ?? '', comment.link]);
    expect(sent).toEqual(['One', '>>1\nTwo', ''].map((text, index) => [text, today.files.uploads[index]!.link]));
    expect(today.files.uploads).toHaveLength(3);
    expect(await api.call('outbox.list', {})).toEqual([]);
  });
});

test('no file that is dropped and no key that is pressed is lost without a word', async ({ today, newNode, open }) => {
  const board = await today.board({ plain: true });
  const [thread, locked] = [board.seed({ content: 'Open' }), board.seed({ content: 'Closed' })];
  await board.moderate(locked, { locked: true });
  await board.publish();
  const page = await open(await serveOn(today, newNode(), { fileHost: 'catbox' }), `${board.key}/thread/${locked}`);
  const [a, b, c] = await pictures('a', 'b', 'c');

  await test.step('a thread that takes no file says why', async () => {
    await expect(composer(page)).toContainText('locked');
    await drop(page, [a!]);
    await expect(page.getByRole('log', { name: 'Messages' })).toContainText(/Nothing was attached\..*locked/);
    await page.keyboard.press('h');
    await expect(composer(page)).toBeHidden();
    await drop(page, [a!]);
    await expect(page.getByRole('log', { name: 'Messages' })).toContainText('a thread that takes posts');
    await page.keyboard.press('b');
  });

  const [asked, answered] = [Promise.withResolvers<() => void>(), Promise.withResolvers<() => void>()];
  await page.routeWebSocket(/socket/, (socket) => {
    const core = socket.connectToServer();
    let held: unknown;
    socket.onMessage((message) => {
      const { id, method } = JSON.parse(String(message));
      if (method !== 'dump.add' || held !== undefined) return core.send(message);
      held = id;
      asked.resolve(() => core.send(message));
    });
    core.onMessage((message) => {
      const isHeld = held !== undefined && JSON.parse(String(message)).id === held;
      if (isHeld) answered.resolve(() => socket.send(message));
      else socket.send(message);
    });
  });
  await goTo(page, `${board.key}/thread/${thread}`);
  await expect(button(page, 'Write a reply')).toBeVisible();
  await page.reload();

  await test.step('a file that another has replaced can be kept', async () => {
    await write(page, 'One');
    for (const file of [a!, b!]) await drop(page, [file]);
    await expect(page.getByText('b.png has replaced a.png.')).toBeVisible();
    await button(page, 'Keep both, as a dump').click();
  });

  await test.step('typing goes on while the draft becomes a dump', async () => {
    const ask = await asked.promise;
    await field(page, 'Text').fill('One two');
    await field(page, 'Options').fill('sage');
    ask();
    const answer = await answered.promise;
    await expect(composer(page)).toContainText('Dump of 1 post');
    await field(page, 'Text').press('End');
    await page.keyboard.type(' three');
    answer();
    await expectOrder(page, 'a', 'b');
    await drop(page, [c!]);
    await expectOrder(page, 'a', 'b', 'c');
    await expect(field(page, 'Text')).toHaveValue('One two three');
    await expect(field(page, 'Options')).toHaveValue('sage');
  });
});
