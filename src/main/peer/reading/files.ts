import { attachmentKind, parseFileLink } from '#shared/links/file-link';
import { counted } from '#shared/model/counted';
import { LIMITS } from '#shared/model/limits';
import type { FileRecord } from '#common/records';
import { galleryItemSchema, type Comment } from '../wire/comment';

const LARGEST_SIDE = 100_000;

interface Link {
  url: string;
  width?: number | undefined;
  height?: number | undefined;
  alt?: string | undefined;
}

function itemsOf({ gallery }: Comment): unknown[] {
  return gallery === undefined ? [] : Array.isArray(gallery) ? gallery : [undefined];
}

export function galleryOf(comment: Comment): Link[] {
  return itemsOf(comment).flatMap((item) => galleryItemSchema.safeParse(item).data ?? []);
}

function toFile({ url, width, height, alt }: Link, spoiler: boolean): FileRecord[] {
  const link = parseFileLink(url);
  const hasSize = [width, height].every((side = 0) => Number.isInteger(side) && side > 0 && side <= LARGEST_SIDE);
  if (!link) return [];
  const size = hasSize && { width, height };
  return [{ url, name: link.name, ...attachmentKind(url, false), spoiler, ...size, ...(alt && { alt }) }];
}

/** The files of a post's link and then its gallery, with notices about the gallery items that are left out. */
export function filesOf(comment: Comment, spoiler: boolean): { files: FileRecord[]; leftOut: string[] } {
  const { link = '', linkWidth: width, linkHeight: height } = comment;
  const gallery = galleryOf(comment);
  const links = [{ url: link, width, height }, ...gallery.slice(0, LIMITS.filesPerPost)];
  const [malformed, excess] = [itemsOf(comment).length - gallery.length, gallery.length - LIMITS.filesPerPost];
  return {
    files: links
      .filter(({ url }, index) => links.findIndex((other) => other.url === url) === index)
      .flatMap((each) => toFile(each, spoiler)),
    leftOut: [
      ...(malformed > 0
        ? [`Not shown: ${counted(malformed, 'gallery item')} with no https link to a media file.`]
        : []),
      ...(excess > 0
        ? [`Not shown: ${counted(excess, 'gallery item')} past the limit of ${LIMITS.filesPerPost}.`]
        : []),
    ],
  };
}
