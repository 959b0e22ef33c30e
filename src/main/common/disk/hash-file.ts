import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

/** Reads it piece by piece. */
export async function hashFile(file: string, algorithm: 'sha256' | 'md5', encoding: 'hex' | 'base64'): Promise<string> {
  const digest = createHash(algorithm);
  for await (const piece of createReadStream(file) as AsyncIterable<Buffer>) digest.update(piece);
  return digest.digest(encoding);
}

/** With no SHA-256 to expect, it only has to be there. */
export function isIntact(file: string, expected: string | undefined): Promise<boolean> {
  return hashFile(file, 'sha256', 'hex').then(
    (found) => found === (expected ?? found),
    () => false,
  );
}
