import { existsSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, expect, expectOnlyWhatRuns, expectWorking, test } from './fixtures';

test('installed from the tarball, it hosts, posts and saves, and holds only what it runs', async ({ user }) => {
  // Other tests are running the present build, so pack it without building again.
  await user.install(await user.pack(CHECKOUT, '--ignore-scripts'), '--ignore-scripts=false');
  const installed = (name: string) => path.join(user.project, 'node_modules', name);

  expectOnlyWhatRuns(installed('fiveleaf'));
  expect(existsSync(installed('better-sqlite3/build')), 'node-gyp has run').toBe(false);
  await expectWorking(user, installed('.bin/fiveleaf'));

  // The command finds the package that downloads Electron, and stops short of the download.
  const printed = user.start(installed('.bin/fiveleaf'), [], { DISPLAY: ':0', FIVELEAF_ELECTRON: '' });
  await expect.poll(() => printed).toContainEqual(expect.stringMatching(/^http:/));
  expect(printed).toContainEqual(expect.stringContaining('has not been downloaded'));
});
