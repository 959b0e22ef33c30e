import { UPLOAD_PATH } from '#shared/api/routes';
import type { Upload } from '#shared/model/draft';
import { fileTooLarge, LIMITS } from '#shared/model/limits';
import { transfer } from './transfer';

/** Hands a file to the core, which strips its metadata and keeps it until it is posted. */
export async function upload(file: File, signal: AbortSignal): Promise<Upload> {
  // Only pictures are shrunk to fit, and the system knows no type for some of those.
  const maxBytes = /^(video|audio)\//.test(file.type) ? LIMITS.fileBytes : LIMITS.sourceBytes;
  if (file.size > maxBytes) throw fileTooLarge(file.size, maxBytes);
  const response = await transfer(
    `${UPLOAD_PATH}?name=${encodeURIComponent(file.name)}`,
    { method: 'POST', body: file, signal },
    'The file could not be read, or Fiveleaf’s core is not running. Attach it again.',
  );
  return (await response.json()) as Upload;
}
