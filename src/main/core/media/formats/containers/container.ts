import { FiveleafError } from '#shared/model/errors';

export interface Size {
  width: number;
  height: number;
}

export interface MediaFacts extends Partial<Size> {
  kind: 'image' | 'video' | 'audio';
  mime: string;
  extension: string;
  /** Set for a video or sound in a coding that many computers cannot play, such as `HEVC`. */
  rareCodec?: string;
  /** The same for the sound of a video whose picture plays everywhere. */
  rareSound?: string;
}

/** A file whose structure has been walked from end to end, with nothing decoded. */
export interface Container {
  facts: MediaFacts;
  /** The file stops before the end that its format calls for. Browsers show what there is. */
  endsEarly?: boolean;
  /**
   * Makes a copy with only the parts known to be needed for display, so that unknown tags go too.
   * Absent for a format that is shown and saved, but converted before it is posted.
   */
  strip?: () => Buffer;
  /**
   * Makes the copy from which a thumbnail is decoded: quicker to make than a clean one, and mended for a decoder that
   * is stricter than a browser. It may keep foreign bytes among its pixels, and so is never posted.
   */
  decodable?: () => Buffer;
}

export interface Format {
  name: string;
  matches: (bytes: Buffer) => boolean;
  read: (source: ContainerBytes) => Container;
}

/** A file that stops before its first picture or sound. */
export class TruncatedFile extends FiveleafError {}

/** Bounds the memory for a file made of many empty parts. No real file within the size limit has nearly so many. */
const MAX_PARTS = 500_000;

export function hasText(bytes: Buffer, offset: number, text: string): boolean {
  // Compare without making a string, since this may run for every byte of a file.
  for (let index = 0; index < text.length; index++) {
    if (bytes[offset + index] !== text.charCodeAt(index)) return false;
  }
  return true;
}

/** Numbers of 32 bits, highest byte first. */
export function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, index) => bytes.writeUInt32BE(value, 4 * index));
  return bytes;
}

/** The bytes of one hostile file, and the errors that name its format. */
export class ContainerBytes {
  readonly bytes: Buffer;
  readonly #format: string;
  #parts = 0;

  constructor(bytes: Buffer, format: string) {
    this.bytes = bytes;
    this.#format = format;
  }

  /** Unlike `subarray`, refuses to return less than was asked for. */
  slice(start: number, length: number): Buffer {
    if (start + length > this.bytes.length) throw this.truncated();
    return this.bytes.subarray(start, start + length);
  }

  countPart(): void {
    if (++this.#parts > MAX_PARTS) throw this.damaged('it has more parts than any real file');
  }

  truncated(): FiveleafError {
    return new TruncatedFile('unsupported', `This ${this.#format} file is truncated: it ends too early.`);
  }

  damaged(reason: string): FiveleafError {
    return new FiveleafError('unsupported', `This ${this.#format} file is damaged: ${reason}.`);
  }

  unsupported(reason: string): FiveleafError {
    return new FiveleafError('unsupported', `This ${this.#format} file is not supported: ${reason}.`);
  }
}
