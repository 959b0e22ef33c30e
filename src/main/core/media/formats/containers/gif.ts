import { hasText, type Container, type ContainerBytes } from './container';

const BLOCK = { extension: 0x21, frame: 0x2c, end: 0x3b } as const;
const EXTENSION = { frameTiming: 0xf9, application: 0xff } as const;
/** The application extensions to keep: the loop count, under both its names, and the colour profile. */
const NEEDED_APPLICATIONS = ['NETSCAPE2.0', 'ANIMEXTS1.0', 'ICCRGBG1012'];
const SCREEN_BYTES = 13;
const FRAME_HEADER_BYTES = 10;

export function readGif(source: ContainerBytes): Container {
  const screen = source.slice(0, SCREEN_BYTES);
  const header = source.slice(0, SCREEN_BYTES + paletteBytes(screen.readUInt8(10)));
  const blocks = readBlocks(source, header.length);
  const frame = blocks.find((block) => block[0] === BLOCK.frame);
  if (!frame) throw source.damaged('it holds no picture');
  // Decoders grow the screen to fit the first frame, so a small screen must not hide a huge one.
  const width = Math.max(screen.readUInt16LE(6), frame.readUInt16LE(1) + frame.readUInt16LE(5));
  const height = Math.max(screen.readUInt16LE(8), frame.readUInt16LE(3) + frame.readUInt16LE(7));
  return {
    facts: { kind: 'image', mime: 'image/gif', extension: 'gif', width, height },
    strip: () => Buffer.concat([header, ...blocks.filter(isNeeded), Buffer.of(BLOCK.end)]),
  };
}

function isNeeded(block: Buffer): boolean {
  if (block[0] === BLOCK.frame || block[1] === EXTENSION.frameTiming) return true;
  return block[1] === EXTENSION.application && NEEDED_APPLICATIONS.some((name) => hasText(block, 3, name));
}

function readBlocks(source: ContainerBytes, from: number): Buffer[] {
  const blocks: Buffer[] = [];
  for (let start = from; source.bytes[start] !== BLOCK.end;) {
    source.countPart();
    let end = start + blockHeaderBytes(source, start);
    for (let length = source.bytes[end]; length !== 0; length = source.bytes[end]) {
      if (length === undefined) throw source.truncated();
      end += 1 + length;
    }
    blocks.push(source.bytes.subarray(start, end + 1));
    start = end + 1;
  }
  return blocks;
}

function blockHeaderBytes(source: ContainerBytes, start: number): number {
  const type = source.slice(start, 1).readUInt8();
  if (type === BLOCK.extension) return 2;
  if (type !== BLOCK.frame) throw source.damaged('it has a block of no known kind');
  const codeSizeBytes = 1;
  return FRAME_HEADER_BYTES + paletteBytes(source.slice(start, FRAME_HEADER_BYTES).readUInt8(9)) + codeSizeBytes;
}

function paletteBytes(flags: number): number {
  return flags & 0x80 ? 3 * (2 << (flags & 0x07)) : 0;
}
