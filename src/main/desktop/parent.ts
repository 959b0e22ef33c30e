// Talks to the `fiveleaf` command, if that is what started the shell.
import { app } from 'electron';
import { SHELL_IS_UP } from '#common/launch/shell-report';

/**
 * Tells the command that the shell has started. If the shell exits before this, the command concludes that Electron
 * cannot run.
 */
export function reportStarted(): Promise<void> {
  return new Promise((resolve) => {
    if (process.send && process.connected) process.send(SHELL_IS_UP, () => resolve());
    else resolve();
  });
}

export function quitWithParent(): void {
  process.once('disconnect', () => app.quit());
}
