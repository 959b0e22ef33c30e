import { FiveleafError } from '#shared/model/errors';

const ACCEPTED =
  'Fiveleaf takes pictures (such as JPEG, PNG, GIF, WebP or HEIC), video (MP4, WebM, MOV, MKV, 3GP) and sound (MP3, M4A, AAC, Ogg, FLAC, WAV).';
const SAMPLE_BYTES = 4096;

/** The error for a file of no accepted format, which says what the file is instead. */
export async function unsupportedFile(bytes: Buffer): Promise<FiveleafError> {
  if (bytes.length === 0) return new FiveleafError('unsupported', 'This file is empty.');
  return new FiveleafError(
    'unsupported',
    `This file is ${await describe(bytes.subarray(0, SAMPLE_BYTES))}. ${ACCEPTED}`,
  );
}

async function describe(sample: Buffer): Promise<string> {
  const text = sample.toString('latin1');
  if (/<(!doctype html|html|head|body)[\s>]/i.test(text)) return 'a web page (HTML)';
  if (/<svg[\s>]/i.test(text)) return 'an SVG drawing, which can carry scripts';
  const { fileTypeFromBuffer } = await import('file-type');
  // Only the wording depends on this guess, so a file that confuses it is simply of unknown type.
  const guess = await fileTypeFromBuffer(sample).catch(() => undefined);
  if (guess) return `of an unsupported type (${guess.ext.toUpperCase()})`;
  return /^[\t\n\r -~]+$/.test(text) ? 'plain text' : 'of an unknown type';
}
