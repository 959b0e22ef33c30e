import { existsSync } from 'node:fs';
import path from 'node:path';
import { descendantsOf, expect, expectGone, test, testWithoutElectron } from './fixtures';

const WITHOUT_A_WINDOW: [string, NodeJS.ProcessEnv, string][] = [
  ['no display', { DISPLAY: '', WAYLAND_DISPLAY: '' }, 'There is no display'],
  ['no Electron', { DISPLAY: ':0', FIVELEAF_ELECTRON: 'no-such-electron' }, 'no-such-electron, does not exist'],
  ['an Electron that dies at once', { DISPLAY: ':0', FIVELEAF_ELECTRON: 'false' }, 'before its window was up'],
];

for (const [lack, env, reason] of WITHOUT_A_WINDOW) {
  testWithoutElectron(`with ${lack}, fiveleaf says so and serves the page`, async ({ start, node, request }) => {
    test.skip(process.platform !== 'linux', 'Machine limit: only Linux can be without a display.');
    const { child, printed, exited } = start(env);
    await expect.poll(() => printed).toContainEqual(expect.stringContaining(reason));
    await expect.poll(() => printed).toContainEqual(expect.stringMatching(/^http:/));

    const page = await request.get(printed.find((line) => line.startsWith('http:'))!);
    expect(await page.text()).toContain('<title>Fiveleaf</title>');
    child.kill('SIGINT');
    expect(await exited).toBe(0);
    await expectGone([node.contact.pid]);
  });
}

test.describe('with a window', () => {
  for (const [signal, code] of [
    ['SIGINT', 0],
    ['SIGKILL', null],
  ] as const) {
    test(`fiveleaf runs its boards, and leaves no process behind after ${signal}`, async ({ start, node }) => {
      await node.createBoard();
      const earlier = node.contact.pid;
      const { child, printed, exited } = start();
      await expect.poll(() => node.contact.pid !== earlier && node.peerPid()).toBeTruthy();
      expect(existsSync(path.join(node.home, 'window'))).toBe(true);

      const processes = descendantsOf(child.pid!);
      expect(processes).toContain(node.peerPid());
      child.kill(signal);
      expect(await exited).toBe(code);
      await expectGone(processes);
      expect(printed).toEqual([]);
    });
  }
});
