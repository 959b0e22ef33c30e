import { parseWebUrl } from '../links/file-link';
import type { PostRules } from '../model/board';
import type { Draft } from '../model/draft';
import { LIMITS } from '../model/limits';
import type { MediaKind } from '../model/post';
import { findBrokenText } from './broken-text';
import { findEmbed, kindsOf } from './media-kinds';

/** Room for the signature, the ids and the field names, which count towards the protocol's limit. */
const ENVELOPE_BYTES = 800;
/** Room for the link that an attached file will get. */
const FILE_LINK_BYTES = 1_400;
const TRIPCODE_BYTES = 280;
const QUOTED_CHARACTERS = 60;
const PLURALS: Record<MediaKind, string> = { image: 'pictures', video: 'videos or GIFs', audio: 'audio' };

export const MAX_DRAFT_BYTES = LIMITS.publicationBytes - ENVELOPE_BYTES;

/** Estimates the draft's size in bytes when it is sent, to compare with `MAX_DRAFT_BYTES`. */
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
  if (link && !parseWebUrl(link)) return 'The link must be a full web address, starting with https://.';
  if (draft.name.length > LIMITS.nameCharacters) return `A name has at most ${LIMITS.nameCharacters} characters.`;
  if (draft.subject.length > LIMITS.subjectCharacters) {
    return `A subject has at most ${LIMITS.subjectCharacters} characters.`;
  }
  const { name, subject, text } = draft;
  return findBrokenText({ name, subject, text, link }) ?? findSizeFault(draftBytes(draft));
}

export function findSizeFault(bytes: number): string | undefined {
  if (bytes <= MAX_DRAFT_BYTES) return undefined;
  const count = (value: number): string => value.toLocaleString('en');
  return `The post is too large: ${count(bytes)} bytes, and the limit is ${count(MAX_DRAFT_BYTES)}. Shorten it.`;
}

/** Why no post from Fiveleaf can meet these rules, whatever its content. */
export function findUnmeetableRule({ requiresAuthorFlair, requiresLink, refusesLink }: PostRules): string | undefined {
  if (requiresAuthorFlair)
    return 'This board wants a flair on every author, which Fiveleaf cannot add. Post with another client.';
  if (requiresLink && refusesLink)
    return 'This board both requires and refuses a link in replies, so it takes none. Only its owner can change that.';
  return undefined;
}

function findRuleFault(draft: Draft, posts: string, rules: PostRules): string | undefined {
  const unmeetable = findUnmeetableRule(rules);
  if (unmeetable) return unmeetable;
  if (draft.spoiler && !rules.allowsSpoiler)
    return `This board does not allow spoilers in ${posts}. Switch Spoiler off.`;
  if (rules.requiresFlair && !draft.flair) return `On this board, ${posts} need a flag or a tag. Choose one.`;
  return findLinkFault(draft, posts, rules) ?? findEmbedFault(draft.text, rules);
}

function findLinkFault({ file, link }: Draft, posts: string, rules: PostRules): string | undefined {
  const url = parseWebUrl(link);
  if (!file && !url) return rules.requiresLink ? `On this board, ${posts} need a file or a link.` : undefined;
  if (rules.refusesLink) {
    const remedy = file ? 'Remove the file.' : 'Remove the link, or put it in the text.';
    return `This board does not allow files or links in ${posts}. ${remedy}`;
  }
  const kinds = kindsOf(file?.name ?? url?.pathname);
  const isSecure = url?.protocol !== 'http:';
  if (rules.linkMustBeMedia && (kinds.length === 0 || !isSecure)) {
    return `On this board, links in ${posts} must be https links to a picture, video or audio file, with an ending such as .jpg. Put any other link in the text.`;
  }
  if (rules.requiresLink && !isSecure) return `On this board, the link of ${posts} must start with https://.`;
  const refused = rules.refusedMedia.find((kind) => kinds.includes(kind));
  return refused && `This board does not allow ${PLURALS[refused]} in ${posts}. Remove the ${file ? 'file' : 'link'}.`;
}

export function findEmbedFault(text: string, { refusedEmbeds = [] }: PostRules): string | undefined {
  for (const kind of refusedEmbeds) {
    const embed = findEmbed(text, kind);
    if (embed === undefined) continue;
    const start = Array.from(embed).slice(0, QUOTED_CHARACTERS).join('');
    return `This board does not allow ${PLURALS[kind]} embedded in the text, even in code. Take out “${start}${start === embed ? '' : '…'}”, or give a plain link.`;
  }
  return undefined;
}
