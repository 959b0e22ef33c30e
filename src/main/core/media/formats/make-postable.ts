import type { Original } from '#shared/model/draft';
import { fileTooLarge, LIMITS, recordingTooLarge } from '#shared/model/limits';
import type { PictureCalls, PictureFormat } from '#common/decoder-protocol';
import { checkPixels } from '#common/pictures/pixel-limits';
import type { Container, MediaFacts } from './containers/container';
import { identifyMedia } from './identify';
import { readContainer } from './open-container';
import { PICTURE_KINDS, pictureKindOf, type PictureKind } from './picture-kinds';
import { stripContainer, stripMetadata } from './strip-metadata';

export interface Postable {
  bytes: Uint8Array;
  facts: MediaFacts;
  /** Set if the file was converted or shrunk. */
  original?: Original;
}

export interface AttachedFile {
  name: string;
  bytes: Uint8Array;
}

/** Strips the file's metadata. A picture that is too large, or that some clients do not show, is converted as well. */
export async function makePostable(decoder: PictureCalls, file: AttachedFile, signal?: AbortSignal): Promise<Postable> {
  const convert = async (bytes: Uint8Array, { format, label }: PictureKind): Promise<Postable> => {
    const {
      bytes: converted,
      width,
      height,
      pages = framesOfPng(bytes, format),
    } = await decoder.convert({ bytes, format }, signal);
    // The decoder keeps the colour profile whole, so its result is stripped like any other file.
    const postable = await withFacts(await stripMetadata(converted));
    return { ...postable, original: { format: label, bytes: file.bytes.length, width, height, pages } };
  };

  let container: Container;
  try {
    container = await readContainer(file.bytes);
  } catch (error) {
    const kind = await pictureKindOf(file.name, file.bytes);
    if (kind) return convert(file.bytes, kind);
    throw file.bytes.length > LIMITS.fileBytes ? fileTooLarge(file.bytes.length) : error;
  }
  const { extension, width = 1, height = 1 } = container.facts;
  const kind = PICTURE_KINDS[extension];
  if (!kind) {
    // A song may fit once its cover has gone. A video keeps its length, since its index holds offsets.
    if (container.facts.kind === 'video' && file.bytes.length > LIMITS.fileBytes)
      throw recordingTooLarge(file.bytes.length);
    const bytes = stripContainer(container);
    if (bytes.length > LIMITS.fileBytes) throw recordingTooLarge(bytes.length);
    return withFacts(bytes);
  }
  checkPixels({ width, height }, LIMITS.sourcePixels);
  // Stripping may be enough, as for a phone's photo with a short film inside it.
  const bytes = container.strip?.();
  const fits = bytes && bytes.length <= LIMITS.fileBytes && width * height <= LIMITS.imagePixels;
  return fits ? withFacts(bytes) : convert(bytes ?? container.decodable?.() ?? file.bytes, kind);
}

async function withFacts(bytes: Uint8Array): Promise<Postable> {
  return { bytes, facts: await identifyMedia(bytes) };
}

/** The decoder sees only the first frame of an animated PNG, and so cannot say that it has left others out. */
function framesOfPng(bytes: Uint8Array, format: PictureFormat): number | undefined {
  if (format !== 'png') return undefined;
  const png = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const at = png.subarray(0, png.indexOf('IDAT')).indexOf('acTL');
  const frames = at < 0 ? 1 : png.readUInt32BE(at + 4);
  return frames > 1 ? frames : undefined;
}
