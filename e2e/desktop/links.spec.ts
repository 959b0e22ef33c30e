import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { shellArguments } from '../../src/main/cli/window/spawn-shell';
import { field, post } from '../support/ui';
import { APP_FOLDER, expect, launch, test } from './fixtures';

test('a link from the system opens its place, and adds a peer only with consent', async ({ node, newNode }) => {
  const host = await newNode().serve();
  const board = await host.createBoard();
  const thread = `${board}/thread/${(await host.json('post', board, 'Come in')).id}`;
  const peer = await host.address();
  const invite = `fiveleaf://${thread}?peer=${peer}`;
  await node.serve();
  const peers = async () => (await (await node.api()).call('settings.get', {})).peers;

  const { app, window } = await launch(node, `fiveleaf://${board}/catalog`);
  await expect(field(window, 'Address')).toHaveValue(`${board}/catalog`);

  // Playwright cannot drive the system's dialog, so a stand-in answers it.
  const user = await app.evaluateHandle(({ dialog }) => {
    const state = { asked: [] as string[], presses: undefined as string | undefined };
    dialog.showMessageBox = async (...args: unknown[]) => {
      const { message, detail, buttons = [], defaultId = 0 } = args.at(-1) as Electron.MessageBoxOptions;
      state.asked.push(`${message} ${detail}`);
      return { response: state.presses ? buttons.indexOf(state.presses) : defaultId, checkboxChecked: false };
    };
    return state;
  });
  const asked = () => user.evaluate((state) => state.asked);
  // The command line that the Windows installer registers for links.
  const startAgain = (link: string) =>
    promisify(execFile)(process.env.FIVELEAF_ELECTRON!, [...shellArguments(APP_FOLDER), '--', link], { env: node.env });

  await startAgain(invite);
  await expect(field(window, 'Address')).toHaveValue(thread);
  await expect.poll(asked).toEqual([expect.stringContaining(peer)]);

  // Links are followed one after another, so the invite has been dealt with once this bad link is refused.
  await startAgain('fiveleaf://g" --network="public');
  await expect.poll(asked).toContainEqual(expect.stringContaining('cannot follow this link'));
  await expect(field(window, 'Address')).toHaveValue(thread);
  expect(await peers()).toEqual([]);

  // macOS delivers a link as an `open-url` event.
  await user.evaluate((state) => (state.presses = 'Connect'));
  await app.evaluate(({ app: shell }, link) => shell.emit('open-url', { preventDefault() {} }, link), invite);
  await expect(post(window, 1)).toContainText('Come in');
  expect(await peers()).toEqual([peer]);
  await app.close();
});
