import { loginUrl } from '#common/launch/contact';
import { findHome } from '#common/launch/home';
import { prepareFolder } from '#common/launch/prepare-folder';
import { openWindow } from '../open-window';
import { warn } from '../output';
import { withCore } from '../session';
import { whenAskedToStop } from './serve';

/** Runs when `fiveleaf` is given no command. */
export async function showWindow(): Promise<void> {
  prepareFolder(findHome());
  const result = await openWindow();
  if (result.opened) {
    process.exitCode = result.exitCode;
    return;
  }
  warn(`The window cannot be opened. ${result.reason}`);
  const asked = whenAskedToStop();
  await withCore(async ({ api, contact, closed }) => {
    await api.call('node.hold', { resident: true });
    process.stdout.write(
      `Open this address in a browser instead, and press Ctrl+C here to stop:\n${loginUrl(contact)}\n`,
    );
    const died = await Promise.race([asked.then(() => false), closed.then(() => true)]);
    if (died) throw new Error('Fiveleaf’s core stopped. Start it again.');
  });
}
