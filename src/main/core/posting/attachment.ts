import type { Upload } from '#shared/model/draft';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { WebHost } from '#shared/model/network';
import type { OutboxEntry, Uploaded } from '#shared/model/outbox';
import { publicFileName } from '#shared/posting/public-file-name';
import type { MediaFiles } from '../media/media-files';
import type { PostSubmission } from '#common/submission';
import type { Sender } from '../sites/sender';
import { mediaIdOf } from '../store/media-index';
import type { OutboxItem } from '../store/outbox';
import type { Store } from '../store/store';
import type { OutboxLedger } from './ledger';

// A post carries only a link, so an attached file is shared or uploaded here to get one.

export interface FileParts {
  store: Store;
  files: MediaFiles;
}

export interface AttachmentParts extends FileParts {
  ledger: OutboxLedger;
  item: OutboxItem;
  signal: AbortSignal;
}

/** The name under which this node shares an entry's attached file. */
export function fileHolderOf(entry: OutboxEntry): string | undefined {
  return entry.action.kind === 'post' && entry.action.draft.file ? `own/${entry.key}` : undefined;
}

async function linkFile(
  { store, files }: FileParts,
  upload: Upload,
  putOnline: (name: string, path: string) => Promise<string>,
): Promise<PostSubmission['file']> {
  const file = files.find(upload.id);
  if (!file) throw new FiveleafError('not-found', `The file ${upload.name} is no longer stored. Attach it again.`);
  const url = await putOnline(publicFileName(upload.name, file.extension), files.pathOf(file));
  store.media.add(mediaIdOf(url), file);
  return { url, kind: file.kind, width: file.width, height: file.height };
}

/** Shares the file from this node, whatever the settings say. */
export function shareUpload(
  parts: FileParts,
  sender: Sender,
  holder: string,
  upload: Upload,
): Promise<PostSubmission['file']> {
  return linkFile(parts, upload, (name, path) => sender.shareFile(holder, name, path));
}

/** Puts the file where the user has agreed that files go. */
export function placeAttachment(
  parts: AttachmentParts,
  sender: Sender,
  upload: Upload,
): Promise<PostSubmission['file']> {
  const { ledger, item } = parts;
  const hosts = sender.webHosts();
  const holder = fileHolderOf(item.entry);
  if (hosts.length === 0 && holder) return shareUpload(parts, sender, holder, upload);
  return linkFile(parts, upload, async (name, path) => {
    // A host may put the name into the link, so a file that was renamed since is uploaded again.
    const earlier = ledger.all().find(({ entry: { uploaded, action } }) => {
      const isSameName = action.kind === 'post' && action.draft.file?.name === upload.name;
      return isSameName && uploaded?.file === upload.id && hosts.includes(uploaded.host);
    });
    const uploaded = earlier?.entry.uploaded ?? {
      file: upload.id,
      ...(await uploadToFirst(parts, sender, hosts, { name, path })),
    };
    ledger.setStatus(item, { state: 'sending' }, { uploaded });
    if (earlier?.hiddenUntil !== undefined && !earlier.maybeDelivered) ledger.forget(earlier);
    return uploaded.url;
  });
}

async function uploadToFirst(
  { ledger, item, signal }: AttachmentParts,
  sender: Sender,
  hosts: readonly WebHost[],
  file: { name: string; path: string },
): Promise<Omit<Uploaded, 'file'>> {
  const failures: string[] = [];
  for (const host of hosts) {
    let shown = -1;
    const onSent = (share: number): void => {
      const percent = Math.floor(share * 100);
      if (percent > shown) ledger.announce(item, { state: 'uploading', host, percent: (shown = percent) });
    };
    try {
      signal.throwIfAborted();
      onSent(0);
      return { host, url: await sender.uploadFile({ ...file, host, signal, onSent }) };
    } catch (error) {
      if (signal.aborted || !(error instanceof FiveleafError)) throw error;
      failures.push(messageOf(error));
    } finally {
      // A host may answer before it has the whole file. Ignore any progress that is reported after that.
      shown = Infinity;
    }
  }
  throw new FiveleafError(
    'unreachable',
    `${failures.join(' ')} Send it again, or choose another host under Attached files in Settings.`,
  );
}
