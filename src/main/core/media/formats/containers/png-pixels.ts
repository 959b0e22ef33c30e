import { words, type ContainerBytes } from './container';
import { encodeChunk, type Chunk } from './png-chunks';
import { hasBadChecksum, MAX_REPACKED_BYTES, repack, sizeAt, unpackedBytes, type Header } from './png-rows';
import { measureZlib } from './zlib-stream';

const SEQUENCE_BYTES = 4;
const FRAME_CONTROL_BYTES = 26;
/** Some decoders refuse a chunk of many megabytes. */
const CHUNK_BYTES = 2 ** 20;

interface Frame {
  /** The frame's size, place and timing. The still picture has none unless it is part of the animation. */
  control: Buffer | undefined;
  data: Buffer[];
  isSound: boolean;
}

/** The chunks from the pixels to the end. An animation stops before the first later frame that is not whole. */
export function pixelChunks(source: ContainerBytes, header: Header, chunks: Chunk[]): Buffer[] {
  const { frames, plays } = readFrames(chunks);
  const kept: Buffer[] = [];
  const counts = { frames: 0, sequence: 0, repacked: 0 };
  for (const [index, { control, data, isSound }] of frames.entries()) {
    const layout = control && index > 0 ? { ...header, ...sizeAt(control) } : header;
    const wanted = unpackedBytes(layout);
    const stated = Buffer.concat(data);
    const { length, unpacked, isClosed } = measureZlib(stated, wanted, () => source.countPart());
    if (index > 0 && (unpacked < wanted || !isSound)) break;
    const used = stated.subarray(0, length);
    const isTidy = isSound && isClosed && unpacked === wanted && !(index === 0 && hasBadChecksum(layout, used));
    const mended = isTidy || (counts.repacked += wanted) > MAX_REPACKED_BYTES ? undefined : repack(layout, used);
    const stream = mended ?? used;
    if (control) {
      kept.push(encodeChunk('fcTL', words(counts.sequence++), control));
      counts.frames++;
    }
    for (let at = 0; at === 0 || at < stream.length; at += CHUNK_BYTES) {
      const piece = stream.subarray(at, at + CHUNK_BYTES);
      kept.push(index === 0 ? encodeChunk('IDAT', piece) : encodeChunk('fdAT', words(counts.sequence++), piece));
    }
    // Chromium shows the rows of a file that just stops, but none if the end chunk comes before the last row.
    if (!mended && unpacked < wanted) return kept.slice(control ? 1 : 0);
  }
  const animation = counts.frames > 0 ? [encodeChunk('acTL', words(counts.frames, plays))] : [];
  return [...animation, ...kept, encodeChunk('IEND')];
}

/** The still picture, and then each later frame. */
function readFrames(chunks: Chunk[]): { frames: Frame[]; plays: number } {
  const still: Frame = { control: undefined, data: [], isSound: true };
  const later: Frame[] = [];
  let plays: number | undefined;
  for (const { type, body, isSound } of chunks) {
    const beforePixels = still.data.length === 0;
    const owner = type === 'IDAT' ? still : type === 'fdAT' ? later.at(-1) : undefined;
    owner?.data.push(owner === still ? body : body.subarray(SEQUENCE_BYTES));
    if (owner) owner.isSound &&= isSound;
    if (type === 'acTL' && beforePixels && isSound && body.length === 8) plays ??= body.readUInt32BE(4);
    if (type !== 'fcTL' || body.length < FRAME_CONTROL_BYTES) continue;
    const control = body.subarray(SEQUENCE_BYTES, FRAME_CONTROL_BYTES);
    if (beforePixels) still.control = control;
    else later.push({ control, data: [], isSound: true });
  }
  if (plays === undefined) return { frames: [{ ...still, control: undefined }], plays: 0 };
  return { frames: [still, ...later], plays };
}
