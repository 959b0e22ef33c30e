import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { ContainerBytes, type Container } from './containers/container';
import { PICTURE_FORMATS } from './picture-formats';
import { PLAYED_FORMATS } from './played-formats';
import { unsupportedFile } from './unsupported-file';

/** Each format matches its whole signature from the first byte. Pictures come first, since AVIF begins like MP4. */
const FORMATS = [...PICTURE_FORMATS, ...PLAYED_FORMATS];

/** The one gate for hostile bytes: what it returns is of an accepted format, and within the limits. */
export async function openContainer(file: Uint8Array): Promise<Container> {
  if (file.length > LIMITS.fileBytes) {
    throw new FiveleafError('too-large', `This file is larger than the limit of ${formatBytes(LIMITS.fileBytes)}.`);
  }
  const container = await readContainer(file);
  const { kind, width = 1, height = 1 } = container.facts;
  if (width * height > LIMITS.shownPixels) {
    const limit = `${LIMITS.shownPixels / 1_000_000} megapixels`;
    throw new FiveleafError('too-large', `This ${kind} is ${width} × ${height} pixels; the limit is ${limit}.`);
  }
  return container;
}

/** As `openContainer`, but with no limit on bytes or pixels: for a photo that is to be shrunk. */
export async function readContainer(file: Uint8Array): Promise<Container> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const format = FORMATS.find(({ matches }) => matches(bytes));
  if (!format) throw await unsupportedFile(bytes);

  const source = new ContainerBytes(bytes, format.name);
  const container = reportingShortReads(source, () => format.read(source));
  const { facts, strip, decodable } = container;
  if (facts.width === 0 || facts.height === 0) throw source.damaged('its picture has no size');
  return {
    ...container,
    strip: strip && (() => reportingShortReads(source, strip)),
    decodable: decodable && (() => reportingShortReads(source, decodable)),
  };
}

/** Turns the RangeError of a Buffer read past the end into an error that calls the file damaged. */
function reportingShortReads<T>(source: ContainerBytes, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? source.damaged('one of its parts is too short') : error;
  }
}
