import type { Token } from './tokens';
import type { FilterVerdict } from './filter';

export type MediaKind = 'image' | 'video' | 'audio';

/** Why a stored file may not be the one that was posted. */
export interface FileDoubts {
  /** The file came with an import, or `differs`. */
  unproven?: true;
  /** The file's size or MD5 is not the one that its post states. The value says where this copy came from. */
  differs?: 'import' | 'site';
}

/** What a file turned out to be, once its bytes were seen. */
export interface StoredMedia extends FileDoubts {
  kind: MediaKind;
  mime: string;
  bytes: number;
  width?: number;
  height?: number;
  /** The file itself is not stored. */
  thumbnailOnly?: true;
}

/** A stored file that is never shown, and can only be downloaded. */
export interface OpaqueFile extends FileDoubts {
  bytes: number;
  /** A saved thread keeps the file. Otherwise it is only in the cache. */
  saved?: true;
  /** Present if the file was linked as a picture, a video or a sound. */
  whyNotShown?: string;
}

export interface Attachment {
  /** Names the file to the core: see `mediaPath` and the `media.load` call. */
  id: string;
  url: string;
  name: string;
  /** Guessed from the URL. A `link` is anything that is not media, and is never fetched unless it is a `download`. */
  kind: MediaKind | 'link';
  /** The `link` names a file, such as a PDF, which a full save keeps. */
  download?: true;
  spoiler: boolean;
  /** The dimensions that the poster claims, good only for reserving space. */
  width?: number;
  height?: number;
  /** The poster's description of the file. */
  alt?: string;
  /** Present if the file belongs to a crossposted post: that post's index in `crossposts`. */
  crosspost?: number;
  /** The size and the MD5 (in base64) that the file's site states. */
  bytes?: number;
  md5?: string;
  /** The address of the site's own thumbnail, if the post states it. */
  thumbnailUrl?: string;
  /** The site has deleted the file. Its kind is then `link`, so nothing tries to fetch it. */
  deleted?: true;
  /** The site has deleted the file since its post was saved. What was stored of it is kept. */
  takenDown?: true;
  /** Present if the link is that archive's, and the post is on another site. */
  archiveCopy?: string;
  /** Present once the core holds the file, if it can be shown. */
  stored?: StoredMedia;
  /** Present in place of `stored` if the file is not shown. */
  opaque?: OpaqueFile;
  /** The user has deleted the file, and any file with its hash is refused. */
  blocked?: true;
}

/** Whether an attachment is a file that can be saved, and not a link to a page. */
export function isFile({ kind, download }: Pick<Attachment, 'kind' | 'download'>): boolean {
  return kind !== 'link' || download === true;
}

/** Whether the site has deleted the file, and nothing of it is stored. */
export function isLost({ deleted, takenDown, stored, opaque }: Attachment): boolean {
  return deleted === true || (takenDown === true && !stored && !opaque);
}

export interface Removal {
  /** `unknown` is for a purge, which does not say whether the author, a moderator or a lifecycle rule asked for it. */
  by: 'author' | 'moderator' | 'unknown';
  reason?: string;
  /** The post was saved before its removal, and keeps its content. */
  kept?: true;
}

export const HIDEABLE_PARTS = ['post', 'text', 'file'] as const;
export type HideablePart = (typeof HIDEABLE_PARTS)[number];

export type StaffRole = 'owner' | 'admin' | 'moderator';

/**
 * Another post, carried whole inside this one. Its author's signature is verified, but not that its board still has it.
 */
export interface Crosspost {
  id: string;
  /** The key and the name of the board that it was written to. */
  board?: string;
  boardName?: string;
  thread: string;
  subject?: string;
  name?: string;
  trip?: string;
  text: string;
  timestamp: number;
}

/** What a post said before an edit. */
export interface EarlierText {
  text: string;
  timestamp: number;
  /** Only the original has these: they do not carry over to an edit. */
  trip?: string;
  rolls?: string[];
}

export interface Edits {
  /** When the post was last edited, by its author's clock. */
  at: number;
  /** Oldest first: the original, and in a saved thread the edits that were read since. */
  earlier: EarlierText[];
}

/** What a site says about a post beside its content. */
export interface PostMarks {
  /** The tripcode, with its `!` or `!!`. Present only if the tripcode's signature is valid. */
  trip?: string;
  /** The same for all of one author's posts in a thread. */
  posterId?: { text: string; hue: number };
  /** `country` is a two-letter code. */
  flags?: { label: string; country?: string }[];
  /** The results of the post's dice roll and fortune. */
  rolls?: string[];
  /** The reason that staff gave for a moderation other than a removal, such as a pin or a lock. One line. */
  staffNote?: string;
  /** Present if its author has replaced the post's text. */
  edited?: Edits;
  /** The reply did not bump its thread. */
  sage?: true;
  /** Present if the post was added to its saved thread from that archive. */
  archiveCopy?: string;
  /** The post is from an archive, which saw it deleted from its board. */
  wasDeleted?: true;
  /** The post that this one crossposts, then the post that is crossposted in that, and so on. */
  crossposts?: Crosspost[];
  /** One sentence for each part of the post that is not shown, with the reason. */
  leftOut?: string[];
  /** Why the post's signed data cannot be used. The post then has no content. */
  unusable?: string;
  /** Only on a post that 0.1.0 stored: the kind of thing in it that 0.1.0 could not read. */
  unshown?: string;
  /** Present if the post's site sent HTML, which `text` only approximates. */
  tokens?: Token[];
}

export interface Post extends PostMarks {
  /** Stable for ever, unlike `number`, which a board may hand out again after a purge. */
  id: string;
  number?: number;
  subject?: string;
  name?: string;
  role?: StaffRole;
  /** Present where its board has markup of its own. */
  dialect?: '5chan-qst';
  text: string;
  /** Unix seconds. */
  timestamp: number;
  files: Attachment[];
  /** Ids of the posts in this thread that it answers, whether or not the text quotes them. */
  repliesTo: string[];
  /** A deleted or removed post has no subject, name, text or files, unless it is `kept`. */
  removal?: Removal;
  /** The parts of the post that the user has hidden. They are left out of the other fields. */
  hidden?: HideablePart[];
  /** Present if a filter matches the post. Commands and exports ignore this field. */
  verdict?: FilterVerdict;
  /** Posted from this data folder. */
  own: boolean;
}
