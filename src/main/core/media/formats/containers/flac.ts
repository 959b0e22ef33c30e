import type { Container, ContainerBytes } from './container';
import { measureFrame, startsFrame } from './flac-frame';
import { skipId3 } from './id3';

const LAST_BLOCK = 0x80;
const STREAM_INFO = 0;
const STREAM_INFO_BYTES = 34;

export function readFlac(source: ContainerBytes): Container {
  const firstBlock = skipId3(source.bytes, 0) + 'fLaC'.length;
  if ((source.slice(firstBlock, 1).readUInt8() & ~LAST_BLOCK) !== STREAM_INFO) {
    throw source.damaged('it does not begin with its description');
  }
  const info = source.slice(firstBlock + 4, STREAM_INFO_BYTES);
  const start = skipBlocks(source, firstBlock);
  const frames = source.bytes.subarray(start, endOfFrames(source, start, info));
  const infoHeader = Buffer.of(LAST_BLOCK | STREAM_INFO, 0, 0, STREAM_INFO_BYTES);
  return {
    facts: { kind: 'audio', mime: 'audio/flac', extension: 'flac' },
    strip: () => Buffer.concat([Buffer.from('fLaC'), infoHeader, info, frames]),
  };
}

function skipBlocks(source: ContainerBytes, from: number): number {
  for (let at = from; ;) {
    source.countPart();
    const header = source.slice(at, 4);
    at += 4 + header.readUIntBE(1, 3);
    if (header.readUInt8() & LAST_BLOCK) return at;
  }
}

function endOfFrames(source: ContainerBytes, start: number, info: Buffer): number {
  const sampleBits = ((info.readUInt16BE(12) >> 4) & 0x1f) + 1;
  // The sample count is zero when the encoder did not know it.
  const announcedSamples = info.readUIntBE(13, 5) % 2 ** 36;
  let samples = 0;
  let end = start;
  while (startsFrame(source.bytes, end)) {
    source.countPart();
    const frame = measureFrame(source, end, sampleBits);
    samples += frame.samples;
    end = frame.end;
  }
  if (samples === 0 || samples < announcedSamples) throw source.truncated();
  return end;
}
