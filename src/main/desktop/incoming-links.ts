import { app } from 'electron';
import { linkAmong } from './read-link';

/**
 * Listens for the links that the system opens with this app, and gives the function that starts following them.
 * Call it before Electron is ready: macOS reports the link that started the app only once, and early.
 */
export function listenForLinks(): (follow: (link: string) => Promise<void>) => void {
  // Only the latest link is kept waiting, so that a flood of links cannot pile up dialogs.
  let waiting = linkAmong(process.argv);
  let follower: ((link: string) => Promise<void>) | undefined;
  let isBusy = false;

  function take(link: string | undefined): void {
    waiting = link ?? waiting;
    if (waiting === undefined || !follower || isBusy) return;
    const next = waiting;
    waiting = undefined;
    isBusy = true;
    void follower(next).finally(() => {
      isBusy = false;
      take(undefined);
    });
  }

  app.on('second-instance', (_event, argv) => take(linkAmong(argv)));
  app.on('open-url', (event, link) => {
    event.preventDefault();
    take(link);
  });
  return (follow) => {
    follower = follow;
    take(undefined);
  };
}
