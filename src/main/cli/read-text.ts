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
