import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

/** Hashes a file without holding all of it in memory. */
export async function hashFile(file: string, algorithm: 'sha256' | 'md5', encoding: 'hex' | 'base64'): Promise<string> {
  const digest = createHash(algorithm);
  for await (const piece of createReadStream(file) as AsyncIterable<Buffer>) digest.update(piece);
  return digest.digest(encoding);
}

/** Whether a file has the expected SHA-256. With no hash to expect, the file only has to be readable. */
export function isIntact(file: string, expected: string | undefined): Promise<boolean> {
  return hashFile(file, 'sha256', 'hex').then(
    (found) => found === (expected ?? found),
    () => false,
  );
}
