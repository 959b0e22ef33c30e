import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { UPLOAD_PATH } from '#shared/api/routes';
import type { Upload } from '#shared/model/draft';
import { FiveleafError, messageOf, type Problem } from '#shared/model/errors';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import { originOf, type Contact } from '../launch/contact';

export interface LocalFile {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

export async function readLocalFile(file: string): Promise<LocalFile> {
  const unreadable = (error: unknown): never => {
    const missing = error instanceof Error && 'code' in error && error.code === 'ENOENT';
    throw new FiveleafError(
      'not-found',
      missing ? `There is no file ${file}.` : `Cannot read ${file}: ${messageOf(error)}.`,
    );
  };
  const stats = await stat(file).catch(unreadable);
  if (!stats.isFile()) throw new FiveleafError('unsupported', `${file} is not a file.`);
  if (stats.size > LIMITS.fileBytes) throw fileTooLarge(stats.size);
  return { name: path.basename(file), bytes: await readFile(file).catch(unreadable) };
}

export async function uploadFile(contact: Contact, { name, bytes }: LocalFile): Promise<Upload> {
  const response = await fetch(`${originOf(contact)}${UPLOAD_PATH}?name=${encodeURIComponent(name)}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${contact.token}` },
    body: bytes,
  });
  if (response.ok) return (await response.json()) as Upload;
  const { code, message } = (await response.json()) as Problem;
  throw new FiveleafError(code, message);
}
