import { writeFileSync } from 'node:fs';
import { launch } from '../desktop/fixtures';
import { button, link } from '../support/ui';
import { expect, PATIENTLY, test, webSocketSettings } from './fixtures';
test('window', async ({ ground, install }) => {
  const real = process.env.FIVELEAF_ELECTRON;
  const open = async (m, node) => {
    const f = `${ground.folder}/e${m.pid}`;
    writeFileSync(f, `#!/bin/sh\nexec ${m.through.join(' ')} ${real} "$@"\n`, { mode: 0o700 });
    process.env.FIVELEAF_ELECTRON = f;
    const d = await launch(node);
    await d.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1200, 775));
    return d;
  };
  const home = await ground.home();
  const host = await (await install(home.laptop)).serve();
  const a = await open(home.laptop, host);
  await a.window.screenshot({ path: '/tmp/shots/w0.png' });
  await a.window.getByRole('button', { name: /sample board/ }).click();
  await link(a.window, 'Manage').click({ timeout: 90000 });
  const [board] = (await host.json('status')).hosted;
  const s = await ground.server();
  ground.name('f.example.org', s.ip);
  const friend = await (await install(s, webSocketSettings(ground, 'f.example.org'))).serve();
  const b = await open(s, friend);
  const field = b.window
    .getByRole('combobox', { name: 'Address' })
    .or(b.window.getByRole('textbox', { name: 'Address' }))
    .first();
  await field.fill(board);
  await field.press('Enter');
  await expect(b.window.getByRole('heading', { name: /Hobbies/ })).toBeVisible({ timeout: 60000 });
  await button(b.window, 'Seed').click();
  await b.window.screenshot({ path: '/tmp/shots/w1.png' });
  await button(b.window, 'Start seeding').click();
  await expect(b.window.getByRole('dialog')).toContainText('whole board');
  await expect(a.window.getByRole('region', { name: 'Can others reach it?' })).toContainText(
    'Browser readers: can reach it',
    PATIENTLY,
  );
  await b.window.screenshot({ path: '/tmp/shots/w2.png' });
  await a.window.mouse.move(700, 740);
  await a.window.screenshot({ path: '/tmp/shots/w3.png' });
  await a.app.close();
  await b.app.close();
});
