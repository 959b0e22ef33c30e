import { z } from 'zod';
import type { BoardDetails, PostRules, WordFilter } from '#shared/model/board';
import { STAFF_ROLES } from '#shared/model/board-settings';
import type { MediaKind } from '#shared/model/post';
import { hasSage } from './records';
import { CALLS_VERSION, type BoardRecord } from '../wire/board-record';
import { refusesEdits } from '../wire/edit-bar';

// What a board's verified record says about the board. The schemas are for fields that are newer than our pkc-js.

type Features = Readonly<Record<string, unknown>>;

const MOST_LISTED = 1_000;
const FILTERED_PATHS = {
  text: 'comment.content',
  subject: 'comment.title',
  name: 'comment.author.displayName',
  edit: 'commentEdit.content',
};
const filterOptionsSchema = z.object({
  'wordfilter/v1/rules': z.string(),
  'wordfilter/v1/fieldNames': z.string().optional(),
});
const rulesSchema = z.array(z.object({ src: z.string().min(1).max(1000), dst: z.string() }));

function kindsWhere(refused: Record<MediaKind, unknown>): MediaKind[] {
  return (['image', 'video', 'audio'] as const).filter((kind) => refused[kind]);
}

function rulesOf(f: Features, isReply: boolean): PostRules {
  return {
    requiresLink: Boolean(isReply ? f.requireReplyLink : f.requirePostLink),
    // Boards of every version apply `requirePostLinkIsMedia` to the links in replies too.
    linkMustBeMedia: Boolean(f.requirePostLinkIsMedia || (isReply && f.requireReplyLinkIsMedia)),
    refusesLink: Boolean(isReply && f.noReplyLinks),
    allowsSpoiler: !(f.noSpoilers || (isReply && f.noSpoilerReplies)),
    requiresFlair: Boolean(!isReply && f.requirePostFlairs),
    // An alias has no flair, so a board that disguises its authors does not ask for one.
    requiresAuthorFlair: Boolean(f.requireAuthorFlairs && !f.pseudonymityMode),
    refusedMedia: kindsWhere({
      image: f.noImages || (isReply && f.noImageReplies),
      video: f.noVideos || (isReply && f.noVideoReplies),
      audio: f.noAudio || (isReply && f.noAudioReplies),
    }),
    refusedEmbeds: kindsWhere({ image: f.noMarkdownImages, video: f.noMarkdownVideos, audio: f.noMarkdownAudio }),
  };
}

/** Malformed rule sets are skipped, as the board skips them. */
function wordFiltersOf({ challenges }: BoardRecord): WordFilter[] {
  const filters = challenges.flatMap((challenge) => {
    const options = filterOptionsSchema.safeParse(challenge.publicOptions).data;
    const rules = options && parseJson(options['wordfilter/v1/rules'], rulesSchema);
    const named = options?.['wordfilter/v1/fieldNames'];
    const paths = named === undefined ? undefined : parseJson(named, z.array(z.string()));
    const fields = (['text', 'subject', 'name', 'edit'] as const).filter(
      (field) => paths?.includes(FILTERED_PATHS[field]) ?? true,
    );
    return (rules ?? []).map(({ src, dst }) => ({ from: src, to: dst, fields }));
  });
  return filters.slice(0, MOST_LISTED);
}

function parseJson<T>(text: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function conventionsOf(record: BoardRecord): Partial<BoardDetails> {
  const { features = {}, flairs, challenges } = record;
  const wordFilters = wordFiltersOf(record);
  const holdsPosts = challenges.some(({ pendingApproval }) => pendingApproval);
  const hostCalls = record.fiveleaf?.calls === CALLS_VERSION;
  return {
    ...(wordFilters.length > 0 && { wordFilters }),
    ...(features.postFlairs === true && flairs?.post && { flairs: flairs.post.slice(0, MOST_LISTED) }),
    ...(hasSage(record) && { hasSage: true }),
    ...(Boolean(features.noArchive) && { noArchive: true }),
    ...(features.safeForWork === false && { adult: true }),
    ...(holdsPosts && { holdsPosts: true }),
    // A Fiveleaf host that holds posts takes no edits, which would get past its moderators.
    ...((challenges.some(refusesEdits) || (holdsPosts && hostCalls)) && { noEdits: true }),
    ...(hostCalls && { hostCalls: true }),
    pseudonymity: features.pseudonymityMode,
  };
}

export function toDetails(record: BoardRecord): BoardDetails {
  const { title, description, rules = [], features = {}, roles = {}, modQueue } = record;
  return {
    title: title?.trim() || 'Untitled board',
    name: record.name,
    description: description || undefined,
    rules,
    staff: Object.fromEntries(
      Object.entries(roles).flatMap(([address, held]) =>
        STAFF_ROLES.filter((role) => role === held?.role).map((role) => [address, role]),
      ),
    ),
    queueRevision: modQueue?.pageCids.pendingApproval,
    ...conventionsOf(record),
    // A board with no pubsub topic takes no posts.
    ...(record.pubsubTopic && { posting: { thread: rulesOf(features, false), reply: rulesOf(features, true) } }),
  };
}
