import type { Session } from 'electron';
import type { Spelling } from './follow-core';

/** Chromium's default dictionary URL. Electron has no call that resets it, so it is named here. */
const GOOGLE = 'https://redirector.gvt1.com/edgedl/chrome/dict/';
/**
 * Dictionary downloads cannot be switched off, but one from an unknown scheme fails without a lookup or a connection.
 */
const NOWHERE = 'no-download://dictionaries/';
const ENGLISH = 'en-US';

export type Checker = Pick<
  Session,
  'setSpellCheckerDictionaryDownloadURL' | 'setSpellCheckerLanguages' | 'setSpellCheckerEnabled'
>;

/** The first of the user's languages that has a dictionary, and English, which most boards are in. */
export function spellingLanguages(preferred: readonly string[], available: readonly string[]): string[] {
  const own = preferred.flatMap((tag) => [tag, tag.replace(/-.*/, '')]).find((tag) => available.includes(tag));
  if (own === undefined || own === 'en') return [ENGLISH];
  return own.startsWith('en-') ? [own] : [own, ENGLISH];
}

export function stopSpellCheck(checker: Checker): void {
  checker.setSpellCheckerDictionaryDownloadURL(NOWHERE);
  // Chromium fetches a dictionary for each language on this list, even with the checker off.
  checker.setSpellCheckerLanguages([]);
  checker.setSpellCheckerEnabled(false);
}

/**
 * Returns the function that configures the checker. The checker must be stopped until then. macOS ignores the
 * languages.
 */
export function spellCheckOf(checker: Checker, languages: string[], source = GOOGLE): (spelling: Spelling) => void {
  let current: Spelling | undefined;
  return (next) => {
    if (next.isOn === current?.isOn && next.mayDownload === current.mayDownload) return;
    current = next;
    // Stopping first ends a download that is under way, and lets a refused download be tried again.
    stopSpellCheck(checker);
    if (!next.isOn) return;
    if (next.mayDownload) checker.setSpellCheckerDictionaryDownloadURL(source);
    checker.setSpellCheckerLanguages(languages);
    checker.setSpellCheckerEnabled(true);
  };
}
