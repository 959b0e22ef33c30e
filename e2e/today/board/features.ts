import { isDeepStrictEqual } from 'node:util';
import { crosspostDepth, crosspostFault, galleryFault } from '../wire/attachments';
import type { Fields } from '../wire/json';
import { countsAs, embeds, isHttps, isMedia, type Kind } from '../wire/media';
import { REFUSALS } from '../wire/sentences';
import { targetOf, type Submission } from './submission';

// Checks of a board's `features`. Each function returns the refusal for the first feature that a submission breaks.

type Feature = {
  [Name in keyof typeof REFUSALS]: (typeof REFUSALS)[Name] extends string ? Name : never;
}[keyof typeof REFUSALS];

/** `broken` tells, for each feature, whether the publication would break it if it were on. */
function firstBroken({ board }: Submission, broken: Partial<Record<Feature, unknown>>): string | undefined {
  const name = (Object.keys(broken) as Feature[]).find((each) => board.config.features?.[each] && broken[each]);
  return name && REFUSALS[name];
}

function flairRefusal({ board: { config } }: Submission, scope: 'post' | 'author', flairs: Fields[] = []) {
  if (flairs.length === 0) return undefined;
  if (!config.features?.[`${scope}Flairs`]) return REFUSALS[`${scope}Flairs`];
  const isListed = (flair: Fields) => config.flairs?.[scope]?.some((listed) => isDeepStrictEqual(listed, flair));
  if (flairs.every(isListed)) return undefined;
  return scope === 'post' ? REFUSALS.unlistedPostFlair : REFUSALS.unlistedAuthorFlair;
}

/** The refusal under the features that apply to both comments and edits. */
export function textRefusal(submission: Submission, isReply: boolean): string | undefined {
  const { content = '', spoiler, flairs } = submission.publication;
  return (
    firstBroken(submission, {
      noMarkdownImages: embeds('image', content),
      noMarkdownVideos: embeds('video', content),
      noMarkdownAudio: embeds('audio', content),
      noSpoilers: spoiler,
      noSpoilerReplies: spoiler && isReply,
    }) ?? flairRefusal(submission, 'post', flairs)
  );
}

function linkRefusal(submission: Submission, isReply: boolean): string | undefined {
  const { link = '', gallery = [] } = submission.publication;
  const has = (kind: Kind) => [link, ...gallery.map(({ url }: Fields) => url)].some((url) => countsAs(kind, url));
  return firstBroken(submission, {
    noReplyLinks: isReply && link,
    requirePostLinkIsMedia: !isReply && link && !isMedia(link),
    requirePostLink: !isReply && !isHttps(link),
    requireReplyLinkIsMedia: isReply && link && !isMedia(link),
    requireReplyLink: isReply && !isHttps(link),
    noImages: has('image'),
    noVideos: has('video'),
    noAudio: has('audio'),
    noImageReplies: isReply && has('image'),
    noVideoReplies: isReply && has('video'),
    noAudioReplies: isReply && has('audio'),
  });
}

function galleryRefusal({ board, publication }: Submission, isReply: boolean): string | undefined {
  if (!publication.gallery) return undefined;
  const feature = isReply ? 'maxReplyGalleryItems' : 'maxPostGalleryItems';
  const most = board.config.features?.[feature];
  if (!most) return isReply ? REFUSALS.noReplyGallery : REFUSALS.noPostGallery;
  return publication.gallery.length > most ? REFUSALS[feature] : galleryFault(publication);
}

function crosspostRefusal({ board: { config }, publication }: Submission): string | undefined {
  if (!publication.crosspost) return undefined;
  if (config.features?.noCrossposts) return REFUSALS.noCrossposts;
  if (crosspostDepth(publication) > (config.features?.maxCrosspostDepth ?? Infinity)) return REFUSALS.maxCrosspostDepth;
  return crosspostFault(publication);
}

/** An alias keeps no author flairs, so a board that gives aliases ignores them. */
function authorFlairRefusal(submission: Submission): string | undefined {
  if (submission.board.config.features?.pseudonymityMode) return undefined;
  const flairs = submission.publication.author?.flairs;
  return (
    flairRefusal(submission, 'author', flairs) ?? firstBroken(submission, { requireAuthorFlairs: !flairs?.length })
  );
}

export function commentRefusal(submission: Submission): string | undefined {
  const parent = targetOf(submission);
  const isReply = parent !== undefined;
  return (
    linkRefusal(submission, isReply) ??
    galleryRefusal(submission, isReply) ??
    textRefusal(submission, isReply) ??
    firstBroken(submission, {
      noNestedReplies: parent?.parent,
      requirePostFlairs: !isReply && !submission.publication.flairs?.length,
    }) ??
    authorFlairRefusal(submission) ??
    crosspostRefusal(submission)
  );
}

export function voteRefusal(submission: Submission): string | undefined {
  const [up, down] = [submission.publication.vote === 1, submission.publication.vote === -1];
  const isReply = targetOf(submission)!.parent !== undefined;
  return firstBroken(submission, {
    noUpvotes: up,
    noDownvotes: down,
    noPostUpvotes: up && !isReply,
    noPostDownvotes: down && !isReply,
    noReplyUpvotes: up && isReply,
    noReplyDownvotes: down && isReply,
  });
}
