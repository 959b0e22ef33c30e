/** One plain sentence on why Electron ended before it had a window, from what it printed and how it ended. */
export function explainFailure(stderr: string, ending: string): string {
  const library = /error while loading shared libraries: ([^:\s]+)/.exec(stderr)?.[1];
  if (library) return `Electron needs the system library ${library}, which is not installed.`;
  if (/SUID sandbox|No usable sandbox|Failed to move to new namespace/i.test(stderr)) {
    return 'This system does not let Electron set up its sandbox.';
  }
  if (/Missing X server|cannot open display|Failed to connect to Wayland/i.test(stderr)) {
    return 'Electron could not reach the display.';
  }
  return `Electron ended with ${ending} before its window was up.`;
}
