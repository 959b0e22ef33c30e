import { FiveleafError } from '#shared/model/errors';
import type { Attachment, Post } from '#shared/model/post';
import type { PostRecord } from '#common/records';
import type { Store } from '../../../store/store';
import { FILE_FIELDS, type RawFile, type RawPost, type RawThread } from '../answers';
import { siteFileRecord, siteFiles } from '../file-records';
import { sitePostRecord } from '../records';
import { SavedCopies } from '../saved-copies';
import type { PostOrigin } from '../site-config';

/** Where an archive has a file that a saved post links to. */
export interface FileSource extends Pick<Attachment, 'url' | 'thumbnailUrl'> {
  /** The archive has only the thumbnail, and `url` is that. */
  isThumbnail: boolean;
}

/** What an archive's copy of a thread has for the saved one. */
export interface Additions {
  posts: PostRecord[];
  /** The saved posts whose file was deleted before they were saved, each with the archive's. */
  refilled: PostRecord[];
  /** By the media id of the saved post's link. */
  sources: Map<string, FileSource>;
  /** How many posts and files are left out because the user honours deletions. */
  honoured: number;
}

const HOUR = 3_600;

/**
 * The seconds to add to the archive's times. It stores New York's time, so one that is set up wrongly is four or five
 * hours off, and any is one hour off for a post from the hour that repeats in autumn.
 */
function clockShift(saved: RawPost, copy: RawPost, archive: string): number {
  const hours = (saved.time - copy.time) / HOUR;
  if (copy.no !== saved.no || ![0, 1, 4, 5].includes(Math.abs(hours)))
    throw new FiveleafError(
      'conflict',
      `No.${saved.no} on ${archive} is another thread: its first post has a different number or time. Nothing was added.`,
    );
  return Math.abs(hours) > 1 ? hours * HOUR : 0;
}

/** The fields of the post's file, marked, and with addresses that mean the same on any site. */
function fileFields(archive: PostOrigin, raw: RawPost): RawFile {
  const file = siteFileRecord(archive, raw);
  const fields: RawFile = Object.fromEntries(FILE_FIELDS.map((field) => [field, raw[field]]));
  if (!file?.url) return fields;
  return { ...fields, file_path: file.url, thumb_path: file.thumbnailUrl, archive_file: archive.config.id };
}

/** Compares a saved thread of `home` with an archive's copy of it. Throws if they are not the same thread. */
export function findAdditions(
  store: Store,
  home: PostOrigin,
  archive: PostOrigin,
  copy: RawThread,
  op: RawPost,
): Additions {
  const saved = new SavedCopies(store, home);
  const shift = clockShift(op, copy.op, archive.config.id);
  const { honourDeletions } = store.settings.get();
  const additions: Additions = { posts: [], refilled: [], sources: new Map(), honoured: 0 };

  function add(raw: RawPost): void {
    const marked = { ...raw, ...fileFields(archive, raw), time: raw.time + shift, archive_copy: archive.config.id };
    if (honourDeletions && raw.was_deleted) additions.honoured++;
    else additions.posts.push(sitePostRecord(home, marked));
  }

  function supplyFile(raw: RawPost, { files, removal }: Post): void {
    const [offered, earlier] = [siteFileRecord(archive, raw), saved.earlier(raw)];
    if (!offered?.url || !earlier) return;
    const isThumbnail = Boolean(raw.only_thumbnail);
    const own = files.find(({ md5 }) => md5 && md5 === offered.md5) ?? files[0];
    // Another archive's thumbnail is all that a post may have, and this archive's file is not that one.
    if (own?.url && !earlier.only_thumbnail && !(own.md5 && offered.md5 && own.md5 !== offered.md5))
      additions.sources.set(own.id, { url: offered.url, thumbnailUrl: offered.thumbnailUrl, isThumbnail });
    const { files: held } = siteFiles(home, earlier);
    const isLacking = earlier.only_thumbnail ? !isThumbnail : held.length <= 1 && !held[0]?.url;
    // A post of the site's own that never had a file gets none.
    if (!isLacking || (held.length === 0 && !earlier.archive_copy)) return;
    if (honourDeletions && held[0]?.deleted) additions.honoured++;
    else additions.refilled.push({ ...sitePostRecord(home, { ...earlier, ...fileFields(archive, raw) }), removal });
  }

  for (const raw of [copy.op, ...copy.replies]) {
    const found = store.threads.byId({ site: home.config.id, board: home.board }, String(raw.no));
    if (!found) add(raw);
    else if (found.thread.thread === String(op.no)) supplyFile(raw, found.post);
  }
  return additions;
}
