export const CHUNK_BYTES = 262_144;
/** The most links in one block of `ipfs add`. A file with more chunks needs a deeper tree. */
const MOST_LINKS = 174;
const MULTIHASH_BYTES = 34;

/** The sizes of a protobuf field that holds this number, and of one that holds this many bytes. */
const numberField = (value: number): number => 1 + Math.ceil(value.toString(2).length / 7);
const bytesField = (length: number): number => numberField(length) + length;
const FILE_TYPE = numberField(2);

const leafSize = (bytes: number): number => bytesField(FILE_TYPE + bytesField(bytes) + numberField(bytes));

/** The size of all the blocks that `ipfs add` would make of a text, unless it is empty or very long. */
export function sizeOfText(text: string): number | undefined {
  const bytes = Buffer.byteLength(text);
  if (bytes === 0 || bytes > CHUNK_BYTES * MOST_LINKS) return undefined;
  if (bytes <= CHUNK_BYTES) return leafSize(bytes);
  let [leavesAndLinks, rootData] = [0, FILE_TYPE + numberField(bytes)];
  for (let left = bytes; left > 0; left -= CHUNK_BYTES) {
    const chunk = Math.min(left, CHUNK_BYTES);
    const link = bytesField(MULTIHASH_BYTES) + bytesField(0) + numberField(leafSize(chunk));
    leavesAndLinks += leafSize(chunk) + bytesField(link);
    rootData += numberField(chunk);
  }
  return leavesAndLinks + bytesField(rootData);
}
