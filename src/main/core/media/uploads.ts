import { hash } from 'node:crypto';
import type { Upload } from '#shared/model/draft';
import { mediaIdOf } from '../store/media-index';
import { identifyMedia } from './formats/identify';
import { stripMetadata } from './formats/strip-metadata';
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
export async function storeUpload(files: MediaFiles, name: string, original: Uint8Array): Promise<Upload> {
  const facts = await identifyMedia(original);
  const stripped = await stripMetadata(original, facts);
  const id = mediaIdOf(`upload:${hash('sha256', stripped)}`);
  const { kind, mime, bytes, width, height } = await files.add(id, stripped, facts);
  return { id, name: publicFileName(name, facts.extension), kind, mime, bytes, width, height };
}
