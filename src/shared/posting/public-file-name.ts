export const LONGEST_STEM = 60;

/** A name that is safe in a URL and on any disk, and whose extension tells the truth: boards judge a link by it. */
export function publicFileName(given: string, extension: string): string {
  const stem = (given.split(/[\\/]/).at(-1) ?? '')
    .normalize('NFC')
    .replace(/\.\w{1,5}\s*$/, '')
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '_')
    .replace(/^[_.-]+/, '');
  const short = (new RegExp(`^.{0,${LONGEST_STEM}}`, 'u').exec(stem)?.[0] ?? '').replace(/[_.]+$/, '');
  return `${short || 'file'}.${extension}`;
}
