// The `fiveleaf` command, where that is what started the shell.
import { app } from 'electron';
import { SHELL_IS_UP } from '#common/launch/shell-report';

/** Until it hears this, the command takes the shell's end to mean that Electron cannot run here. */
export function reportUp(): Promise<void> {
  return new Promise((resolve) => {
    if (process.send && process.connected) process.send(SHELL_IS_UP, () => resolve());
    else resolve();
  });
}

export function quitWithParent(): void {
  process.once('disconnect', () => app.quit());
}
