import type { Size, ContainerBytes } from './container';
import { boxBody, findBox, type Box } from './mp4-box';

export interface Chunk {
  start: number;
  length: number;
}

export function trackKind(source: ContainerBytes, track: Box): 'video' | 'audio' | 'other' {
  const handler = findBox(source, track, 'mdia', 'hdlr');
  const type = handler && boxBody(source, handler).toString('latin1', 8, 12);
  if (type === 'vide') return 'video';
  return type === 'soun' ? 'audio' : 'other';
}

export function trackSize(source: ContainerBytes, track: Box): Size | undefined {
  const header = findBox(source, track, 'tkhd');
  if (!header) return undefined;
  // Both versions of the header end with a 3 × 3 matrix and the size, in 16.16 fixed point.
  const tail = boxBody(source, header).subarray(-44);
  const width = tail.readUInt16BE(36);
  const height = tail.readUInt16BE(40);
  if (width === 0 || height === 0) return undefined;
  const onItsSide = tail.readInt32BE(0) === 0 && tail.readInt32BE(4) !== 0;
  return onItsSide ? { width: height, height: width } : { width, height };
}

/** Where in the file a track's samples lie. */
export function* chunksOf(source: ContainerBytes, track: Box): Generator<Chunk> {
  const samples = findBox(source, track, 'mdia', 'minf', 'stbl');
  const table = (type: string): Buffer | undefined => {
    const box = samples && findBox(source, samples, type);
    return box && boxBody(source, box);
  };
  const [sizes, runs, wideOffsets] = [table('stsz'), table('stsc'), table('co64')];
  const offsets = wideOffsets ?? table('stco');
  if (!sizes || !runs || !offsets) throw source.unsupported('it has a data track that cannot be removed');

  const uniformSize = sizes.readUInt32BE(4);
  let run = 0;
  let sample = 0;
  for (let chunk = 0; chunk < offsets.readUInt32BE(4); chunk++) {
    // A run is the number, from 1, of its first chunk, then how many samples each of its chunks has.
    while (run + 1 < runs.readUInt32BE(4) && runs.readUInt32BE(8 + (run + 1) * 12) <= chunk + 1) run++;
    const count = runs.readUInt32BE(12 + run * 12);
    let length = uniformSize * count;
    if (uniformSize === 0) {
      for (let index = 0; index < count; index++) length += sizes.readUInt32BE(12 + sample++ * 4);
    }
    const start = wideOffsets ? Number(offsets.readBigUInt64BE(8 + chunk * 8)) : offsets.readUInt32BE(8 + chunk * 4);
    yield { start, length };
  }
}
