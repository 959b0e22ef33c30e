import { hash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';

// Made-up threads in the shape of 4chan's JSON.

export function chanPost(no: number, resto: number, com: string, fields: object = {}): object {
  return { no, resto, time: 1_500_000_000 + no, name: 'Anonymous', com, ...fields };
}

export function chanFile(tim: number | string, bytes: Buffer): object {
  return { tim, ext: '.png', filename: 'leaf', fsize: bytes.length, md5: hash('md5', bytes, 'base64'), w: 20, h: 20 };
}

/** Writes files under `root`. A value that is neither bytes nor text is written as JSON. */
export function writeTree(root: string, files: Record<string, Buffer | string | object>): void {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, Buffer.isBuffer(content) || typeof content === 'string' ? content : JSON.stringify(content));
  }
}
