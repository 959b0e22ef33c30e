import { FiveleafError } from '#shared/model/errors';
import { decodeText } from '#common/disk/decode-text';

/** The cap on text read from stdin or a file. It is far above the longest post in any encoding. */
const MOST_BYTES = 1_000_000;

export async function readText(input: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of input) {
    size += chunk.length;
    if (size > MOST_BYTES) throw new FiveleafError('too-large', 'The text is too large: it is over a megabyte.');
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}

/** A post's text as it was given, or from standard input if that was `-`. */
export async function readTextArgument(given: string, { ask }: { ask?: boolean }): Promise<string> {
  if (given !== '-') return given;
  if (ask)
    throw new FiveleafError(
      'bad-input',
      'With --ask, standard input is for the answers. Give the text as an argument.',
    );
  return readText(process.stdin);
}
