import { hash } from 'node:crypto';
import type { Upload } from '#shared/model/draft';
import { mediaIdOf } from '../store/media-index';
import { makePostable } from './formats/make-postable';
import type { MediaFiles } from './media-files';

const LONGEST_STEM = 60;

/** A name that is safe in a URL and on any disk, and whose extension tells the truth: boards judge a link by it. */
export function publicFileName(given: string, extension: string): string {
  const stem = (given.split(/[\\/]/).at(-1) ?? '')
    .normalize('NFC')
    .replace(/\.\w{1,5}\s*$/, '')
    .replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '_')
    .replace(/^[_.-]+/, '');
  const short = (new RegExp(`^.{0,${LONGEST_STEM}}`, 'u').exec(stem)?.[0] ?? '').replace(/[_.]+$/, '');
  return `${short || 'file'}.${extension}`;
}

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
