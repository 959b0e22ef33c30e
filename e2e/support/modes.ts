import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';

/** The permissions of everything under a folder, by relative path. A file that vanishes meanwhile has none. */
export function modesIn(folder: string): Record<string, number> {
  const modeOf = (name: string) => (statSync(path.join(folder, name), { throwIfNoEntry: false })?.mode ?? 0) & 0o777;
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => [name, modeOf(name)]),
  );
}
