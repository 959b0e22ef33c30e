import { z } from 'zod';
import { counted } from './counted';
import { FiveleafError } from './errors';
import { LIMITS } from './limits';

/**
 * Passphrases are normalised and trimmed: keyboards encode an accent in two ways, and editors add spaces at the ends.
 */
export const passphraseSchema = z
  .string()
  .normalize('NFC')
  .trim()
  .max(LIMITS.longestPassphrase, `A passphrase has at most ${LIMITS.longestPassphrase} characters.`)
  .refine(
    (text) => Array.from(text).length >= LIMITS.shortestPassphrase,
    `A passphrase has at least ${LIMITS.shortestPassphrase} characters.`,
  )
  .refine((text) => !/[\r\n]/.test(text), 'A passphrase is one line of text.');

/** Returns the normalised passphrase, or throws an error that says what is wrong with it. */
export function checkPassphrase(text: string): string {
  const parsed = passphraseSchema.safeParse(text);
  if (parsed.success) return parsed.data;
  throw new FiveleafError('bad-input', parsed.error.issues[0]?.message ?? 'That is not a passphrase.');
}

export interface RestoreReport {
  added: Record<
    'identities' | 'ownPosts' | 'sites' | 'subscriptions' | 'watchedThreads' | 'readPosts' | 'filters',
    number
  >;
  /** The names of the settings that changed. */
  settings: string[];
  /** The name of the identity that posts from now on, if that changed. */
  postingAs?: string;
  /** What was left out and why, in sentences. */
  skipped: string[];
}

/** The restore's result in sentences, for the page and the command line alike. */
export function describeRestore({ added, settings, postingAs, skipped }: RestoreReport): string[] {
  const counts = [
    added.identities && counted(added.identities, 'identity', 'identities'),
    added.ownPosts && counted(added.ownPosts, 'own post'),
    added.sites && counted(added.sites, 'site'),
    added.subscriptions && counted(added.subscriptions, 'subscription'),
    added.watchedThreads && counted(added.watchedThreads, 'watched thread'),
    added.readPosts && counted(added.readPosts, 'read post'),
    added.filters && counted(added.filters, 'filter'),
  ].filter((count) => count !== 0);
  const lines: string[] = [];
  if (counts.length > 0) lines.push(`Added ${new Intl.ListFormat('en-GB').format(counts)}.`);
  if (settings.length > 0) lines.push(`Changed ${counted(settings.length, 'setting')}: ${settings.join(', ')}.`);
  if (postingAs !== undefined) lines.push(`You now post as “${postingAs}”.`);
  if (lines.length === 0) lines.push('There was nothing to add.');
  return [...lines, ...skipped];
}
