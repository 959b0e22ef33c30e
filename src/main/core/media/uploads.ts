import { hash } from 'node:crypto';
import type { Upload } from '#shared/model/draft';
import { publicFileName } from '#shared/posting/public-file-name';
import { mediaIdOf } from '../store/media-index';
import { makePostable } from './formats/make-postable';
import type { MediaFiles } from './media-files';

/** Stores a file that the user attached. Only the copy without metadata ever reaches the disk. */
export async function storeUpload(
  files: MediaFiles,
  name: string,
  attached: Uint8Array,
  signal?: AbortSignal,
): Promise<Upload> {
  const { bytes: postable, facts, original } = await makePostable(files.decoder, { name, bytes: attached }, signal);
  const id = mediaIdOf(`upload:${hash('sha256', postable)}`);
  const { kind, mime, bytes, width, height } = await files.add(id, postable, facts);
  const { extension, rareCodec, rareSound } = facts;
  return {
    id,
    name: publicFileName(name, extension),
    kind,
    mime,
    bytes,
    width,
    height,
    original,
    rareCodec,
    rareSound,
  };
}
