import { readFile } from 'node:fs/promises';
import { parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import type { WebHost } from '#shared/model/network';
import { version } from '../../../../../package.json';
import { formOfFile, postOf, type WebClient } from '#common/http/web-client';
import type { FileUpload } from '../sender';

/** Each host takes a multipart form with no API key, and answers with the file's link as plain text. */
const FORMS: Record<WebHost, { fileField: string; fields: Record<string, string> }> = {
  catbox: { fileField: 'fileToUpload', fields: { reqtype: 'fileupload' } },
  // x0's default file names are short enough to guess.
  x0: { fileField: 'file', fields: { id_length: '12' } },
};

/** Returns the file's link. */
export async function uploadTo(web: WebClient, endpoint: string, upload: FileUpload): Promise<string> {
  const { fileField, fields } = FORMS[upload.host];
  const form = formOfFile(await readFile(upload.path), fileField, upload.name);
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  const post = await postOf(form);
  const { host, status, bytes } = await web.upload(endpoint, {
    ...post,
    headers: { ...post.headers, 'user-agent': `Fiveleaf/${version}` },
    maxBytes: 64 * 1024,
    signal: upload.signal,
    onSent: upload.onSent,
  });
  const said = Buffer.from(bytes).toString().trim();
  const isLink = /^https:\/\/\S{1,500}$/.test(said) && (parseFileLink(said)?.kind ?? 'link') !== 'link';
  if (status === 200 && isLink) return said;
  const reason = /^[^<]{1,200}$/.test(said) ? said : `HTTP ${status}, with no link`;
  throw new FiveleafError('refused', `${host} did not take the file (${reason}).`);
}
