import { BrowserWindow, clipboard, dialog, shell } from 'electron';
import { externalUrl } from './url-policy';

/** Only one dialog is shown at a time, because a framed page can ask for any number of windows. */
let isOfferingLink = false;

/** Offers the link when the system's browser does not start, since a challenge's sign-in cannot be done without it. */
async function offerLink(url: string): Promise<void> {
  const [parent] = BrowserWindow.getAllWindows();
  if (!parent || isOfferingLink) return;
  isOfferingLink = true;
  try {
    const { response } = await dialog.showMessageBox(parent, {
      type: 'warning',
      message: 'No web browser opened.',
      detail: `To go on to ${new URL(url).host}, copy the link and paste it into a browser.`,
      buttons: ['Copy the link', 'Cancel'],
      cancelId: 1,
    });
    if (response === 0) await clipboard.writeText(url);
  } finally {
    isOfferingLink = false;
  }
}

export function openInBrowser(url: string, origin: () => string | undefined): void {
  const checked = externalUrl(url, origin());
  if (checked) shell.openExternal(checked).catch(() => offerLink(checked));
}
