import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { TOKEN_PARAMETER } from '#shared/api/routes';
import type { Home } from './home';

const contactSchema = z.object({
  port: z.number().int().min(1).max(65_535),
  token: z.string().min(32),
  pid: z.number().int(),
  /** It is `fiveleaf serve`, which goes on when its clients have left. */
  serving: z.boolean().optional(),
});

/** How to reach a data folder's core. The file outlives the core, so that open pages find the next one. */
export type Contact = z.infer<typeof contactSchema>;

export function readContact(home: Home): Contact | undefined {
  try {
    return contactSchema.parse(JSON.parse(readFileSync(home.contact, 'utf8')));
  } catch {
    // Missing or damaged: the next core writes a new one, and nothing in it is worth keeping.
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

/** Opening this logs a browser in. */
export function loginUrl(contact: Contact): string {
  return `${originOf(contact)}/?${TOKEN_PARAMETER}=${contact.token}`;
}
