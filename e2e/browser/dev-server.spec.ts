import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { fromRoot } from '../../scripts/project';
import { button, expect, expectPicture, field, pickFile, picture, post, test as base, write } from '../support/ui';

/** What `npm run dev` runs, without a window, on a copy of the source that the test may edit. */
const test = base.extend<{ dev: { url: string; project: string } }>({
  dev: async ({ newNode }, provide) => {
    const node = newNode();
    const project = path.join(node.home, 'project');
    for (const name of [
      'src',
      'scripts',
      'resources',
      'package.json',
      'tsconfig.json',
      'tsconfig.base.json',
      'electron.vite.config.ts',
    ]) {
      cpSync(fromRoot(name), path.join(project, name), { recursive: true });
    }
    for (const name of ['node_modules', 'out']) symlinkSync(fromRoot(name), path.join(project, name));
    const server = spawn(process.execPath, ['scripts/run.ts', 'scripts/dev/index.ts'], {
      cwd: project,
      env: { ...node.env, FIVELEAF_ELECTRON: 'no-such-electron' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(server, 'exit');
    const url = await new Promise<string>((resolve) => {
      createInterface(server.stdout).on('line', (line) => line.startsWith('http:') && resolve(line));
    });
    await provide({ url, project });
    server.kill();
    expect(await exited).toEqual([0, null]);
  },
});

test('the dev server reloads an edited view in place, on a real core', { tag: '@long' }, async ({ dev, page }) => {
  await page.goto(dev.url);
  await field(page, 'Title').fill('Typed before the edit');
  const view = path.join(dev.project, 'src/renderer/welcome/welcome-view.tsx');
  writeFileSync(view, readFileSync(view, 'utf8').replace('Welcome to Fiveleaf', 'Edited while running'));
  await expect(page.getByRole('heading', { name: 'Edited while running' })).toBeVisible();
  await expect(field(page, 'Title')).toHaveValue('Typed before the edit');

  await button(page, 'Create board').click();
  await write(page, 'Through the proxy');
  await pickFile(page, await picture('green.png', 200, 150));
  await expect(page.getByRole('img', { name: 'Attached picture' })).toBeVisible();
  await button(page, 'Post thread').click();
  await expectPicture(post(page, 1).locator('img'), 200);
});

test('the dev server refuses requests with no token, or a foreign Host or Origin', async ({ dev, request }) => {
  const { origin, host, search } = new URL(dev.url);
  const status = async (url: string, headers = {}) => (await request.get(url, { headers })).status();
  const socketError = async (route: string, options = {}) =>
    (await once(new WebSocket(`ws://${host}${route}`, 'vite-hmr', options), 'error'))[0].message;

  for (const route of ['/', '/main.tsx', '/media/a/file']) expect(await status(origin + route)).toBe(401);
  expect(await status(dev.url, { host: 'elsewhere.test' })).toBe(403);
  expect(await status(dev.url, { origin: 'http://elsewhere.test' })).toBe(403);
  expect(await socketError('/')).toContain('401');
  expect(await socketError(`/api/socket${search}`, { origin: 'http://elsewhere.test' })).toContain('403');

  // Logging in sets a cookie, which is good for the page and not for the API.
  expect(await status(dev.url)).toBe(200);
  expect(await status(`${origin}/main.tsx`)).toBe(200);
  expect(await status(`${origin}/api/uploads`)).toBe(401);

  // `http.get` sends the path unchanged, where a browser would normalise it. A 401 or the error text below would mean
  // that the request reached the core's API.
  const cookie = (await request.storageState()).cookies.map(({ name, value }) => `${name}=${value}`).join('; ');
  const [answer] = await once(
    get(origin, { path: '/media/..\\api\\backup?board=a&/file', headers: { cookie } }),
    'response',
  );
  expect(answer.statusCode).not.toBe(401);
  expect(Buffer.concat(await answer.toArray()).toString()).not.toContain('is not a board address');
});
