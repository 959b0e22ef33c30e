import { portableStem } from './portable-name';

/** A posted file name as a stem that is safe on any disk, and an extension with its dot, which may be empty. */
export function splitFileName(name: string): { stem: string; ending: string } {
  const ending = /\.\w{1,10}$/.exec(name)?.[0] ?? '';
  return { stem: portableStem(name.slice(0, name.length - ending.length), 'file'), ending: ending.toLowerCase() };
}

/** The name under which the user saves a copy of a posted file. */
export function downloadName(name: string): string {
  const { stem, ending } = splitFileName(name);
  return stem + ending;
}
