import type { OutboxStatus } from '#shared/model/outbox';
import { WEB_HOST_FACTS } from '#shared/posting/file-hosts';

const CLEAR_LINE = '\r\u001B[K';

/** Keeps one line of a terminal up to date, and clears it when given nothing. A script's stderr stays empty. */
export function showUpload(upload: Extract<OutboxStatus, { state: 'uploading' }> | undefined): void {
  if (!process.stderr.isTTY) return;
  const line = upload && `Uploading to ${WEB_HOST_FACTS[upload.host].name}: ${upload.percent}% (Ctrl+C cancels)`;
  process.stderr.write(CLEAR_LINE + (line ?? ''));
}
