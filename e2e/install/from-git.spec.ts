// These tests take the last commit, not the working files, and build it outside the checkout.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKOUT, expectOnlyWhatRuns, expectWorking, test } from './fixtures';

test.describe.configure({ mode: 'default', timeout: 600_000 });

test('installed from a git URL, it hosts, posts and saves', { tag: '@long' }, async ({ user }) => {
  const commit = (await user.run('git', ['rev-parse', 'HEAD'], CHECKOUT)).trim();
  await user.install(`git+${pathToFileURL(CHECKOUT).href}#${commit}`, '--ignore-scripts=false');

  expectOnlyWhatRuns(path.join(user.project, 'node_modules/fiveleaf'));
  await expectWorking(user, path.join(user.project, 'node_modules/.bin/fiveleaf'));
});

test('packed in a fresh clone, it installs globally with scripts off', { tag: '@long' }, async ({ user }) => {
  const [clone, prefix] = [path.join(user.folder, 'clone'), path.join(user.folder, 'global')];
  await user.run('git', ['clone', '--quiet', CHECKOUT, clone]);
  await user.install(await user.pack(clone), '--global', '--prefix', prefix, '--ignore-scripts');

  expectOnlyWhatRuns(path.join(prefix, 'lib/node_modules/fiveleaf'));
  await expectWorking(user, path.join(prefix, 'bin/fiveleaf'));
});
