import { z } from 'zod';
import { FiveleafError } from '#shared/model/errors';

// A page's storage belongs to its port. When the core comes back on another one, the page takes its state there in the
// fragment of the new address, which a browser sends to no server.

const PREFIX = '#handover=';
/** Firefox opens no longer address. */
const LONGEST_FRAGMENT = 1_000_000;

const storageSchema = z.record(z.string(), z.string());
const parcelSchema = z.object({
  hash: z.string(),
  local: storageSchema,
  session: storageSchema,
  /** What was typed into fields that keep nothing in storage. */
  loose: z.array(z.object({ label: z.string(), text: z.string() })),
});

export type Parcel = z.infer<typeof parcelSchema>;

export function toFragment(parcel: Parcel): string {
  const bytes = new TextEncoder().encode(JSON.stringify(parcel));
  const fragment = PREFIX + btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  if (fragment.length <= LONGEST_FRAGMENT) return fragment;
  throw new FiveleafError(
    'too-large',
    'This page holds too much to take along. Copy your longest draft elsewhere and empty it, or close some tabs. Then try again.',
  );
}

export function fromFragment(fragment: string): Parcel | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const bytes = Uint8Array.from(atob(fragment.slice(PREFIX.length)), (letter) => letter.charCodeAt(0));
    return parcelSchema.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    // The router then reports the fragment as an address that it cannot open.
    return undefined;
  }
}
