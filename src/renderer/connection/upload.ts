import { UPLOAD_PATH } from '#shared/api/routes';
import type { Upload } from '#shared/model/draft';
import { FiveleafError, type Problem } from '#shared/model/errors';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import { storedToken } from './token';

/** Hands a file to the core, which strips its metadata and keeps it until it is posted. */
export async function upload(file: File, signal: AbortSignal): Promise<Upload> {
  if (file.size > LIMITS.fileBytes) throw fileTooLarge(file.size);
  const response = await fetch(`${UPLOAD_PATH}?name=${encodeURIComponent(file.name)}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${storedToken() ?? ''}` },
    body: file,
    signal,
  }).catch((cause: unknown) => {
    const message = 'The file could not be read, or Fiveleaf’s core is not running. Attach it again.';
    throw new FiveleafError('unreachable', message, { cause });
  });
  if (response.ok) return (await response.json()) as Upload;
  const { code, message } = (await response.json()) as Problem;
  throw new FiveleafError(code, message);
}
