import { readFileSync } from 'node:fs';
import path from 'node:path';
import { TestImageboard } from '../support/imageboard';
import { SCRIPTED_SVG, smallPdf } from '../support/media/documents';
import { goTo, link } from '../support/ui';
import { expect, test } from './fixtures';

test('the window downloads a saved PDF or SVG, and never shows it', async ({ desktop: { app, window }, node }) => {
  const posted = Object.entries({ 'On tea.pdf': smallPdf('On tea'), 'leaf.svg': SCRIPTED_SVG });
  const server = await new TestImageboard('4chan').listen();
  server.set(
    10,
    posted.map(([name, bytes], index) => ({ no: 10 + index, attached: { name, posted: bytes } })),
  );
  await node.json('site', 'add', server.url, '--kind', '4chan');
  await node.json('save', `${server.url}/g/thread/10`, '--media', 'full');
  server.close();
  await goTo(window, `${server.url}/g/thread/10`);

  for (const [name, bytes] of posted) {
    const copy = link(window, `Save a copy of ${name}`);
    const address = new URL((await copy.getAttribute('href'))!, window.url()).href;
    // The shell's own navigation passes every guard of the page's, so only the answer's headers stop it.
    const navigate = () =>
      app.evaluate(({ BrowserWindow }, url) => {
        BrowserWindow.getAllWindows()[0]!
          .loadURL(url)
          .catch(() => undefined);
      }, address);
    for (const [index, begin] of [() => copy.click(), navigate].entries()) {
      const file = path.join(node.home, `${index}-${name}`);
      // Set the download's path here, so that the system's save dialog does not open.
      const saved = app.evaluate(
        ({ session }, savePath) =>
          new Promise((resolve) => {
            session.defaultSession.once('will-download', (_event, item) => {
              item.setSavePath(savePath);
              item.once('done', (_done, state) => resolve([state, item.getFilename()]));
            });
          }),
        file,
      );
      await begin();
      expect([await saved, readFileSync(file)]).toEqual([['completed', expect.stringContaining(name)], bytes]);
      await expect(copy).toBeVisible();
    }
  }
  expect(app.windows()).toHaveLength(1);
});
