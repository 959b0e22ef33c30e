import { z } from 'zod';
import type { BoardRequest, SentComment } from '../request';
import { gallerySchema } from '../comment';
import { isObject } from '../well-formed';

// The rules that newer pkc-js has and 0.0.23 lacks. Each refuses in the protocol's own words, which clients look for.

type Features = Record<string, unknown>;

/** The features that pkc-js 0.0.23 takes with any value. Newer pkc-js refuses to read a board that has a wrong one. */
export const newerFeaturesSchema = z.object({
  noReplyLinks: z.boolean().optional(),
  noArchive: z.boolean().optional(),
  maxPostGalleryItems: z.int().min(0).optional(),
  maxReplyGalleryItems: z.int().min(0).optional(),
  maxCrosspostDepth: z.int().min(0).optional(),
});

const POST_EDIT_FIELDS = ['content', 'deleted', 'flairs', 'spoiler', 'nsfw'];
const MEDIA_FEATURES = {
  img: { always: 'noImages', inReplies: 'noImageReplies', kind: 'image' },
  video: { always: 'noVideos', inReplies: 'noVideoReplies', kind: 'video' },
  audio: { always: 'noAudio', inReplies: 'noAudioReplies', kind: 'audio' },
} as const;

function findGalleryFault(features: Features, gallery: unknown, isReply: boolean): string | undefined {
  const items = gallerySchema.parse(gallery);
  const limit = isReply ? 'maxReplyGalleryItems' : 'maxPostGalleryItems';
  const most = features[limit];
  if (typeof most !== 'number' || most < 1)
    return `This community does not allow ${isReply ? 'replies' : 'posts'} with a gallery`;
  if (items.length > most)
    return `The ${isReply ? 'reply' : 'post'}'s gallery has more items than this community's features.${limit}`;
  // An animated image counts as a video too.
  const tags = items.flatMap(({ url, htmlTagName }) =>
    /\.(gif|apng)$/i.test(new URL(url).pathname) ? [htmlTagName, 'video' as const] : [htmlTagName],
  );
  for (const { always, inReplies, kind } of tags.map((tag) => MEDIA_FEATURES[tag])) {
    if (features[always]) return `This community does not allow comments with ${kind} links`;
    if (isReply && features[inReplies]) return `This community does not allow replies with ${kind} links`;
  }
  return undefined;
}

function depthOf(crosspost: unknown): number {
  return isObject(crosspost) && isObject(crosspost.comment) ? 1 + depthOf(crosspost.comment.crosspost) : 0;
}

function findCommentFault(features: Features, comment: SentComment): string | undefined {
  const { link, gallery, crosspost, parentCid } = comment;
  const isReply = parentCid !== undefined;
  if (features.noReplyLinks && isReply && link !== undefined) return 'This community does not allow replies with links';
  if (features.noCrossposts && crosspost !== undefined) return 'This community does not allow crossposts';
  const { maxCrosspostDepth } = features;
  if (typeof maxCrosspostDepth === 'number' && depthOf(crosspost) > maxCrosspostDepth)
    return "The crosspost chain is nested deeper than this community's features.maxCrosspostDepth";
  return gallery === undefined ? undefined : findGalleryFault(features, gallery, isReply);
}

/** The publication must have passed the checks of its form first. */
export function findFeatureFault(features: Features, request: BoardRequest): string | undefined {
  const { comment, commentEdit } = request;
  if (comment) return findCommentFault(features, comment);
  if (commentEdit && POST_EDIT_FIELDS.every((name) => commentEdit[name] === undefined))
    return 'CommentEdit has no editable field. At least one of content, deleted, flairs, spoiler or nsfw must be defined';
  const moderation = request.commentModeration?.commentModeration;
  if (moderation && Object.keys(moderation).every((name) => name === 'reason'))
    return 'CommentModeration has no moderation field. At least one moderation field other than reason must be defined';
  if (moderation?.archived === true && features.noArchive)
    return "community.features.noArchive is true which means posts can't be archived in this community";
  return undefined;
}
