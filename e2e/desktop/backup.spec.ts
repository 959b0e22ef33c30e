import { statSync } from 'node:fs';
import path from 'node:path';
import { button, link } from '../support/ui';
import { expect, test } from './fixtures';

test('the window saves a board’s backup', async ({ desktop: { app, window }, node }) => {
  await node.createBoard('Desk board');
  await link(window, 'Desk board').click();
  await link(window, 'Manage').click();
  await link(window, 'Back up or delete').click();

  const file = path.join(node.home, 'backup');
  // Set the download's path here, so that the system's save dialog does not open.
  const saved = app.evaluate(
    ({ session }, savePath) =>
      new Promise((resolve) => {
        session.defaultSession.once('will-download', (_event, item) => {
          item.setSavePath(savePath);
          item.once('done', (_done, state) => resolve(state));
        });
      }),
    file,
  );
  await button(window, 'Back up to a file').click();
  expect(await saved).toBe('completed');
  expect(statSync(file).size).toBeGreaterThan(0);
});
