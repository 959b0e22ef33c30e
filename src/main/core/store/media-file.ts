import type { Attachment, FileDoubts, MediaKind, StoredMedia } from '#shared/model/post';

export interface MediaFile extends Omit<StoredMedia, 'kind'> {
  /** An `opaque` file is only bytes to Fiveleaf: it is never shown, and is served only as a download. */
  kind: MediaKind | 'opaque';
  /** Present on an opaque file that was linked as media. */
  whyNotShown?: string;
  /** SHA-256 in hex. */
  hash: string;
  extension: string;
  thumbnailHash?: string;
  thumbnailBytes: number;
}

export type ShownFile = MediaFile & { kind: MediaKind };

export function isShown(file: MediaFile): file is ShownFile {
  return file.kind !== 'opaque';
}

/** What a post says about one of its files. */
export type PostedFile = Pick<
  Attachment,
  'url' | 'name' | 'download' | 'bytes' | 'md5' | 'thumbnailUrl' | 'width' | 'height'
>;

export interface MediaRow extends Pick<MediaFile, 'hash' | 'kind' | 'mime' | 'extension' | 'bytes'> {
  width: number | null;
  height: number | null;
  has_original: number;
  thumbnail_hash: string | null;
  thumbnail_bytes: number;
  why_not_shown: string | null;
  unproven?: number;
  differs?: FileDoubts['differs'] | null;
}

export function toFile({ hash: name, kind, mime, extension, bytes, ...row }: MediaRow): MediaFile {
  return {
    hash: name,
    kind,
    mime,
    extension,
    bytes,
    width: row.width ?? undefined,
    height: row.height ?? undefined,
    thumbnailHash: row.thumbnail_hash ?? undefined,
    thumbnailBytes: row.thumbnail_bytes,
    ...(!row.has_original && { thumbnailOnly: true }),
    ...(row.unproven && { unproven: true }),
    ...(row.differs && { differs: row.differs }),
    ...(row.why_not_shown && { whyNotShown: row.why_not_shown }),
  };
}
