// What the core may ask of the decoder. A call carries a picture's bytes, and never a path, a key or the token.

/** The formats that the decoder reads. `raw` is any camera's raw format. */
export type PictureFormat = 'jpeg' | 'png' | 'gif' | 'webp' | 'avif' | 'bmp' | 'ico' | 'heic' | 'tiff' | 'jxl' | 'raw';

export interface Picture {
  bytes: Uint8Array;
  /** As the core has identified it. */
  format: PictureFormat;
}

export interface ConvertedPicture {
  /** A JPEG, PNG, GIF or WebP within the limits of a post. It may have a colour profile. */
  bytes: Uint8Array;
  /** The size of the original, upright. */
  width: number;
  height: number;
  /** Set if the original has several pages or pictures, of which only the first was kept. */
  pages?: number;
}

export interface PictureCalls {
  /** The first frame as WebP: upright, within the thumbnail size, and never enlarged. */
  thumbnail(picture: Picture): Promise<Uint8Array>;
  /** Scales a thumbnail to fit a square. Transparent pixels become white. */
  jpegThumbnail(params: { thumbnail: Uint8Array; side: number }): Promise<Uint8Array>;
  /** Makes a picture that can be posted. The signal stays in the core, which ends the process. */
  convert(picture: Picture, signal?: AbortSignal): Promise<ConvertedPicture>;
}

export interface DecoderCalls extends PictureCalls {
  /** Makes the decoder end itself once it uses more memory than this. */
  start(params: { memoryBytes: number }): Promise<void>;
}

/** Sent just before the decoder ends itself. */
export type DecoderEvent = 'out-of-memory';
