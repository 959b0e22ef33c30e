import { FiveleafError } from '#shared/model/errors';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { hasText, ContainerBytes, type Container } from './containers/container';
import { readFlac } from './containers/flac';
import { readGif } from './containers/gif';
import { skipId3 } from './containers/id3';
import { readJpeg } from './containers/jpeg';
import { readMp3, startsWithMp3Frame } from './containers/mp3';
import { isMp4, readMp4 } from './containers/mp4';
import { readOgg } from './containers/ogg';
import { readPng } from './containers/png';
import { readWav } from './containers/wav';
import { readWebm } from './containers/webm';
import { readWebp } from './containers/webp';
import { unsupportedFile } from './unsupported-file';

interface Format {
  name: string;
  matches: (bytes: Buffer) => boolean;
  read: (source: ContainerBytes) => Container;
}

/** Each format matches its whole signature from the first byte. A looser test would let one file match two formats. */
const FORMATS: Format[] = [
  { name: 'JPEG', matches: (bytes) => hasText(bytes, 0, '\xff\xd8\xff'), read: readJpeg },
  { name: 'PNG', matches: (bytes) => hasText(bytes, 0, '\x89PNG\r\n\x1a\n'), read: readPng },
  { name: 'GIF', matches: (bytes) => hasText(bytes, 0, 'GIF89a') || hasText(bytes, 0, 'GIF87a'), read: readGif },
  { name: 'WebP', matches: (bytes) => hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'WEBP'), read: readWebp },
  { name: 'WAV', matches: (bytes) => hasText(bytes, 0, 'RIFF') && hasText(bytes, 8, 'WAVE'), read: readWav },
  { name: 'WebM', matches: (bytes) => hasText(bytes, 0, '\x1a\x45\xdf\xa3'), read: readWebm },
  { name: 'Ogg', matches: (bytes) => hasText(bytes, 0, 'OggS'), read: readOgg },
  { name: 'MP4', matches: isMp4, read: readMp4 },
  { name: 'FLAC', matches: (bytes) => hasText(bytes, skipId3(bytes, 0), 'fLaC'), read: readFlac },
  { name: 'MP3', matches: (bytes) => hasText(bytes, 0, 'ID3') || startsWithMp3Frame(bytes), read: readMp3 },
];

/** The one gate for hostile bytes: what it returns is of an accepted format, whole, and within the limits. */
export async function openContainer(file: Uint8Array): Promise<Container> {
  if (file.length > LIMITS.fileBytes) {
    throw new FiveleafError('too-large', `This file is larger than the limit of ${formatBytes(LIMITS.fileBytes)}.`);
  }
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const format = FORMATS.find(({ matches }) => matches(bytes));
  if (!format) throw await unsupportedFile(bytes);

  const source = new ContainerBytes(bytes, format.name);
  const { facts, strip } = reportingShortReads(source, () => format.read(source));
  const { width = 1, height = 1 } = facts;
  if (width === 0 || height === 0) throw source.damaged('its picture has no size');
  if (width * height > LIMITS.imagePixels) {
    const limit = `${LIMITS.imagePixels / 1_000_000} megapixels`;
    throw new FiveleafError('too-large', `This ${facts.kind} is ${width} × ${height} pixels; the limit is ${limit}.`);
  }
  return { facts, strip: () => reportingShortReads(source, strip) };
}

/** Turns the RangeError of a Buffer read past the end into an error that calls the file damaged. */
function reportingShortReads<T>(source: ContainerBytes, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof RangeError ? source.damaged('one of its parts is too short') : error;
  }
}
