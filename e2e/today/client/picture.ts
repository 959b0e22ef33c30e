import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { get } from 'node:https';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import { CERTIFICATE, SITE_ADDRESS } from '../web/https-site';
import { isMedia } from '../wire/media';

/** Loads a picture as 5chan does, straight from its link. Only links to the stand-in's own address are followed. */
export async function loadPicture(link: string) {
  if (!isMedia(link)) throw new Error(`${link} is not an https link to media.`);
  if (new URL(link).hostname !== SITE_ADDRESS)
    throw new Error(`${link} is not on a stand-in host, so it is not loaded.`);
  const [response] = (await once(get(link, { ca: CERTIFICATE.cert, agent: false }), 'response')) as [IncomingMessage];
  const bytes = await buffer(response);
  if (response.statusCode !== 200) throw new Error(`${link} answered ${response.statusCode}.`);
  const { width, height, format } = await sharp(bytes).metadata();
  return { bytes, width, height, format };
}
