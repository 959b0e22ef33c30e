import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { UPLOAD_PATH } from '#shared/api/routes';
import type { Upload } from '#shared/model/draft';
import { FiveleafError, messageOf, type Problem } from '#shared/model/errors';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import { originOf, type Contact } from '#common/launch/contact';

export interface LocalFile {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

export async function readLocalFile(file: string, maxBytes: number = LIMITS.sourceBytes): Promise<LocalFile> {
  const unreadable = (error: unknown): never => {
    const missing = error instanceof Error && 'code' in error && error.code === 'ENOENT';
    throw new FiveleafError(
      'not-found',
      missing ? `There is no file ${file}.` : `Cannot read ${file}: ${messageOf(error)}.`,
    );
  };
  const stats = await stat(file).catch(unreadable);
  if (!stats.isFile()) throw new FiveleafError('unsupported', `${file} is not a file.`);
  if (stats.size > maxBytes) throw fileTooLarge(stats.size, maxBytes);
  return { name: path.basename(file), bytes: await readFile(file).catch(unreadable) };
}

/** Sends an HTTP request to the core: a POST if there is a body, and otherwise a GET. */
export async function transfer(contact: Contact, route: string, body?: LocalFile['bytes']): Promise<Response> {
  const headers = { authorization: `Bearer ${contact.token}` };
  const response = await fetch(originOf(contact) + route, body ? { method: 'POST', headers, body } : { headers });
  if (response.ok) return response;
  const { code, message } = (await response.json()) as Problem;
  throw new FiveleafError(code, message);
}

export async function uploadFile(contact: Contact, { name, bytes }: LocalFile): Promise<Upload> {
  return (await (await transfer(contact, `${UPLOAD_PATH}?name=${encodeURIComponent(name)}`, bytes)).json()) as Upload;
}
