import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { TOKEN_PARAMETER } from '#shared/api/routes';
import type { Home } from './home';

const contactSchema = z.object({
  port: z.number().int().min(1).max(65_535),
  token: z.string().min(32),
  pid: z.number().int(),
  /** Whether the core is `fiveleaf serve`, which goes on when its clients have left. */
  serving: z.boolean().optional(),
});

/** How to reach a data folder's core. The next core reuses the file's port and token, so that open pages reconnect. */
export type Contact = z.infer<typeof contactSchema>;

export function readContact(home: Home): Contact | undefined {
  try {
    return contactSchema.parse(JSON.parse(readFileSync(home.contact, 'utf8')));
  } catch {
    // The file is missing or damaged. Nothing in it is worth keeping, and the next core writes a new one.
    return undefined;
  }
}

export function writeContact(home: Home, contact: Contact): void {
  const temporary = `${home.contact}.tmp`;
  writeFileSync(temporary, JSON.stringify(contact), { mode: 0o600 });
  renameSync(temporary, home.contact);
}

export function originOf(contact: Contact): string {
  return `http://127.0.0.1:${contact.port}`;
}

/** The URL that logs a browser in to the core. */
export function loginUrl(contact: Contact): string {
  return `${originOf(contact)}/?${TOKEN_PARAMETER}=${contact.token}`;
}
