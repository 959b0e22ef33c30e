/**
 * What our hooks use of the context that electron-builder gives them. It is not installed, so its types are not here.
 */
export interface PackContext {
  appOutDir: string;
  electronPlatformName: string;
  /** An index into `ARCHITECTURES`. */
  arch: number;
  packager: { getResourcesDir(appOutDir: string): string };
}

export const ARCHITECTURES = ['ia32', 'x64', 'armv7l', 'arm64', 'universal'];
