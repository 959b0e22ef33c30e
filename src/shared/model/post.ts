import type { Token } from './tokens';
import type { Verdict } from './filter';

export type MediaKind = 'image' | 'video' | 'audio';

/** What a file turned out to be, once its bytes were seen. */
export interface StoredMedia {
  kind: MediaKind;
  mime: string;
  bytes: number;
  width?: number;
  height?: number;
  /** The file itself is not stored. */
  thumbnailOnly?: true;
  /** Nothing shows that it is the file that was posted: it came with an import, or lacks the MD5 that its site states. */
  unproven?: true;
}

export interface Attachment {
  /** Names the file to the core: see `mediaPath` and the `media.load` call. */
  id: string;
  url: string;
  name: string;
  /** Guessed from the URL. A `link` is anything that is not media: it is shown, never fetched. */
  kind: MediaKind | 'link';
  spoiler: boolean;
  /** The poster's claim, good for reserving space. */
  width?: number;
  height?: number;
  /** The poster's description of it. */
  alt?: string;
  /** Present if it belongs to a crossposted post: that post's place in `crossposts`. */
  crosspost?: number;
  /** What its site says of it. The hash is in base64. */
  bytes?: number;
  md5?: string;
  /** Its site has deleted it. It is then a `link` that leads nowhere, so nothing asks for it. */
  deleted?: true;
  /** Present once the core holds the file. */
  stored?: StoredMedia;
  /** The user has deleted it for good. */
  blocked?: true;
}

export interface Removal {
  /** A purge leaves no word of who asked for it: its author, a moderator or a lifecycle rule. */
  by: 'author' | 'moderator' | 'unknown';
  reason?: string;
  /** The post was saved before that, and still says what it said. */
  kept?: true;
}

export const HIDEABLE_PARTS = ['post', 'text', 'file'] as const;
export type HideablePart = (typeof HIDEABLE_PARTS)[number];

export type StaffRole = 'owner' | 'admin' | 'moderator';

/** Another post, carried whole inside this one. Its author's signature is verified, but not that its board still has it. */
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

/** What a site says about a post beside its content. */
export interface PostMarks {
  /** With its `!` or `!!`. Present only if its signature holds. */
  trip?: string;
  /** The same for all of one author's posts in a thread. */
  posterId?: { text: string; hue: number };
  /** `country` is a two-letter code. */
  flags?: { label: string; country?: string }[];
  /** What its dice and its fortune came to. */
  rolls?: string[];
  /** It did not bump its thread. */
  sage?: true;
  /** The post that it crossposts, then the one that that one does, and so on. */
  crossposts?: Crosspost[];
  /** One sentence for each part of it that is not shown, with the reason. */
  leftOut?: string[];
  /** Why its record cannot be used. It then has no content. */
  unusable?: string;
  /** Only on a post that 0.1.0 stored: the kind of thing in it that 0.1.0 could not read. */
  unshown?: string;
  /** Present if its site sent markup that `text` is only a likeness of. */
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
  /** What the user has hidden. It is left out of the other fields. */
  hidden?: HideablePart[];
  /** Present if a filter matches it. Commands and exports take no notice of that. */
  verdict?: Verdict;
  /** Posted from this data folder. */
  own: boolean;
}
