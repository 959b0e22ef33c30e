import { parseFileLink } from '../links/file-link';
import type { PostRules } from '../model/board';
import type { Draft } from '../model/draft';
import { LIMITS } from '../model/limits';
import type { MediaKind } from '../model/post';

/** Room for the signature, the ids and the field names, which count towards the protocol's limit. */
const ENVELOPE_BYTES = 800;
/** Room for the link that an attached file will get. */
const FILE_LINK_BYTES = 1_400;
const TRIPCODE_BYTES = 280;
const PLURALS: Record<MediaKind, string> = { image: 'pictures', video: 'videos or GIFs', audio: 'audio' };

export const MAX_DRAFT_BYTES = LIMITS.publicationBytes - ENVELOPE_BYTES;

/** What the draft will weigh on the wire, to compare with `MAX_DRAFT_BYTES`. */
export function draftBytes({ name, subject, text, link, file }: Draft): number {
  const extras = (file ? FILE_LINK_BYTES : 0) + (name.includes('#') ? TRIPCODE_BYTES : 0);
  return new TextEncoder().encode(JSON.stringify(name + subject + text + link)).length + extras;
}

/** Says why the draft cannot be posted, if it cannot. `rules` are the board's, where they are known. */
export function findDraftFault(draft: Draft, isReply: boolean, rules?: PostRules): string | undefined {
  return findProtocolFault(draft, isReply) ?? (rules && findRuleFault(draft, isReply ? 'replies' : 'threads', rules));
}

function findProtocolFault(draft: Draft, isReply: boolean): string | undefined {
  const link = draft.link.trim();
  if (isReply && draft.subject.trim()) return 'A reply cannot have a subject.';
  if (!draft.text.trim() && !draft.subject.trim() && !link && !draft.file) return 'Write something or attach a file.';
  if (link && draft.file) return 'A post carries a link or a file, not both.';
  if (link.length > LIMITS.linkCharacters) return `A link has at most ${LIMITS.linkCharacters} characters.`;
  if (link && !parseFileLink(link)) return 'The link must be a full web address, starting with https://.';
  if (draft.name.length > LIMITS.nameCharacters) return `A name has at most ${LIMITS.nameCharacters} characters.`;
  if (draft.subject.length > LIMITS.subjectCharacters) {
    return `A subject has at most ${LIMITS.subjectCharacters} characters.`;
  }
  const bytes = draftBytes(draft);
  if (bytes <= MAX_DRAFT_BYTES) return undefined;
  const count = (value: number): string => value.toLocaleString('en');
  return `The post is too large: ${count(bytes)} bytes, and the limit is ${count(MAX_DRAFT_BYTES)}.`;
}

function findRuleFault(draft: Draft, posts: string, rules: PostRules): string | undefined {
  const link = draft.link.trim();
  const file = draft.file ?? parseFileLink(link);
  if (draft.spoiler && !rules.allowsSpoiler) return `This board does not allow spoilers in ${posts}.`;
  if (rules.requiresFlair && !draft.flair) return `On this board, ${posts} need a flag or a tag.`;
  if (!file) return rules.requiresLink ? `On this board, ${posts} need a file or a link.` : undefined;
  if (rules.linkMustBeMedia && (file.kind === 'link' || /^http:/i.test(link))) {
    return `On this board, links in ${posts} must be https links to a picture, video or audio file.`;
  }
  // Boards count a GIF as both a picture and a video.
  const kinds = /\.gif$/i.test(file.name) ? [file.kind, 'video'] : [file.kind];
  const refused = rules.refusedMedia.find((kind) => kinds.includes(kind));
  return refused && `This board does not allow ${PLURALS[refused]} in ${posts}.`;
}
