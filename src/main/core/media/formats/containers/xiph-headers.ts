// The headers of Vorbis, Opus, Theora and FLAC, which Ogg, Matroska and MP4 all embed.

/** A vendor name of length zero, then a count of zero comments. */
const NO_COMMENTS = '\0'.repeat(8);
const LAST_BLOCK = 0x80;
const STREAM_INFO_BYTES = 34;
const COMMENT_BLOCK = 4;
const SPEAKERS = 'WAVEFORMATEXTENSIBLE_CHANNEL_MASK=';

export const EMPTY_COMMENTS = {
  Vorbis: Buffer.from(`\x03vorbis${NO_COMMENTS}\x01`, 'latin1'),
  Opus: Buffer.from(`OpusTags${NO_COMMENTS}`, 'latin1'),
  Theora: Buffer.from(`\x81theora${NO_COMMENTS}`, 'latin1'),
  VP8: Buffer.from(`OVP80\x02 ${NO_COMMENTS}`, 'latin1'),
};

export const FIRST_HEADER_BYTES = { Vorbis: 30, Theora: 42, VP8: 26 };

/** Cuts what follows the fields of an Opus header. `start` is where its version is. */
export function trimOpusHeader(header: Buffer, start = 'OpusHead'.length): Buffer {
  const channelMap = header.readUInt8(start + 10) === 0 ? 0 : 2 + header.readUInt8(start + 1);
  return header.subarray(0, start + 11 + channelMap);
}

/** Rebuilds FLAC's metadata blocks, which begin at `start`: the description of the sound, and which speakers it is for. */
export function cleanFlacBlocks(header: Buffer, start: number): Buffer {
  const speakers = speakerComment(header);
  const info = flacStreamInfo(header, start, !speakers);
  return speakers ? Buffer.concat([info, flacComments(speakers)]) : info;
}

/** Cuts FLAC's metadata blocks, which begin at `start`, after the first. */
export function flacStreamInfo(header: Buffer, start: number, isLast: boolean): Buffer {
  const copy = Buffer.from(header.subarray(0, start + 4 + STREAM_INFO_BYTES));
  copy.writeUInt8(isLast ? LAST_BLOCK : 0, start);
  copy.writeUIntBE(STREAM_INFO_BYTES, start + 1, 3);
  return copy;
}

/** FLAC states an unusual set of speakers in a comment. Gives that comment, after its length. */
export function speakerComment(blocks: Buffer): Buffer | undefined {
  const at = blocks.indexOf(SPEAKERS);
  if (at < 4) return undefined;
  const comment = blocks.subarray(at - 4, at + blocks.readUInt32LE(at - 4));
  return /^0x[\da-f]{1,8}$/i.test(comment.toString('latin1', 4 + SPEAKERS.length)) ? comment : undefined;
}

/** A last block of FLAC's, with no comment but this. */
export function flacComments(comment: Buffer = Buffer.alloc(0)): Buffer {
  const block = Buffer.concat([Buffer.alloc(4 + NO_COMMENTS.length), comment]);
  block.writeUInt8(LAST_BLOCK | COMMENT_BLOCK);
  block.writeUIntBE(block.length - 4, 1, 3);
  block.writeUInt32LE(comment.length > 0 ? 1 : 0, 8);
  return block;
}
