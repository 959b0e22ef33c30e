import { readFile } from 'node:fs/promises';
import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { formOfFile, postOf, type WebClient } from '../../web/web-client';

/** Returns the file's link. */
export async function uploadToCatbox(web: WebClient, endpoint: string, name: string, path: string): Promise<string> {
  if (!endpoint)
    throw new FiveleafError(
      'refused',
      'In local mode Fiveleaf does not contact Catbox. Share the file from this node instead.',
    );
  const form = formOfFile(await readFile(path), 'fileToUpload', name);
  form.append('reqtype', 'fileupload');
  const { host, status, bytes } = await web.fetch(endpoint, {
    ...(await postOf(form)),
    maxBytes: 64 * 1024,
    seconds: LIMITS.uploadSeconds,
  });
  const said = Buffer.from(bytes).toString().trim();
  const isLink = /^https:\/\/\S{1,500}$/.test(said) && (parseFileLink(said)?.kind ?? 'link') !== 'link';
  if (status === 200 && isLink) return said;
  const reason = /^[^<]{1,200}$/.test(said) ? said : `HTTP ${status}, with no link`;
  throw new FiveleafError('refused', `${host} did not take the file (${reason}).`);
}
