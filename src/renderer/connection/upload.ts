import { UPLOAD_PATH } from '#shared/api/routes';
import type { Upload } from '#shared/model/draft';
import { fileTooLarge, LIMITS, recordingTooLarge } from '#shared/model/limits';
import { transfer } from './transfer';

/** Hands a file to the core, which strips its metadata and keeps it until it is posted. */
export async function upload(file: File, signal: AbortSignal): Promise<Upload> {
  if (file.type.startsWith('video/') && file.size > LIMITS.fileBytes) throw recordingTooLarge(file.size);
  if (file.size > LIMITS.sourceBytes) throw fileTooLarge(file.size, LIMITS.sourceBytes);
  const response = await transfer(
    `${UPLOAD_PATH}?name=${encodeURIComponent(file.name)}`,
    { method: 'POST', body: file, signal },
    'The file could not be read, or Fiveleaf’s core is not running. Attach it again.',
  );
  return (await response.json()) as Upload;
}
