import type { OutboxStatus } from '#shared/model/outbox';
import { WEB_HOST_FACTS } from '#shared/posting/file-hosts';

const CLEAR_LINE = '\r\u001B[K';

/** Shows an upload's progress on one line of stderr, if that is a terminal. `undefined` clears the line. */
export function showUpload(upload: Extract<OutboxStatus, { state: 'uploading' }> | undefined): void {
  if (!process.stderr.isTTY) return;
  const line = upload && `Uploading to ${WEB_HOST_FACTS[upload.host].name}: ${upload.percent}% (Ctrl+C cancels)`;
  process.stderr.write(CLEAR_LINE + (line ?? ''));
}
