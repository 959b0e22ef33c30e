import { DESKTOP_GLOBAL, type Desktop } from '#shared/api/desktop';

/** The preload's functions in the desktop window, and `undefined` in a browser. */
export const desktop = Reflect.get(globalThis, DESKTOP_GLOBAL) as Desktop | undefined;
