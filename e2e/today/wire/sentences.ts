const LIKE_A_MEMBER =
  'includes a key named like a member of an object (toString, constructor, __proto__, ...) or starting with an underscore';
const NOT_LISTED = "includes a field that's not included in signature.signedPropertyNames";

/** What today's boards put in a refusal's `reason`, letter for letter. */
export const REFUSALS = {
  undecryptable: 'Community failed to decrypt the pubsub message',
  requestJson: 'request.encrypted is an invalid json after decrypting',
  requestSchema: 'request.encrypted has an invalid schema after decrypting',
  noPublication:
    'request.encrypted has not defined vote, comment, commentEdit, or commentModeration. At least one of them need to be defined',
  manyPublications:
    'request.encrypted has multiple publication fields. The user is only allowed one publication per request',
  answerJson: 'challenganswer.challengeAnswers is an invalid json',
  answerSchema: 'challengeanswer.challengeAnswers is an invalid schema',
  answerUnasked: 'Received a challenge answer without a prior challenge request',
  answerTimeout: 'The community did not receive a challenge answer within the challenge exchange ttl',

  signature: 'Signature of publication is invalid',
  unsigned: {
    comment: `CommentPubsubMessagePublication ${NOT_LISTED}`,
    vote: `VotePubsubMessagePublication record ${NOT_LISTED}`,
    commentEdit: `CommentEditPubsubMessagePublication record ${NOT_LISTED}`,
    commentModeration: `CommentModerationPubsubMessagePublication ${NOT_LISTED}`,
    communityEdit: "CommunityEditPubsubPublication includes a field that's not in signature.signedPropertyNames",
  },
  subplebbitAddress:
    'Publication uses the deprecated `subplebbitAddress` field; update your client to use `communityPublicKey`',
  communityAddress:
    'Publication uses the deprecated `communityAddress` field; update your client to use `communityPublicKey`',
  surrogate:
    'request.publication contains a string that is not well-formed Unicode (a lone surrogate), which cannot be signed or stored byte-for-byte',
  forbiddenKey: `The publication ${LIKE_A_MEMBER}`,
  forbiddenAuthorKey: `The publication author ${LIKE_A_MEMBER}`,
  wrongKey: "The communityPublicKey field of publication does not match the community's IPNS key",
  minterKey:
    "The communityPublicKey field of publication is this delegated community's minter key; publications must be signed to the community's anchor identity",
  noName:
    "The publication has no communityName, but the community it is published to has a name; sign it with the community's name",
  wrongName: "The communityName field of publication does not match the community's address",
  timestamp: 'Timestamp of publication is either too high or too low. It should be within 5 minutes range',
  banned: 'Author is banned',
  emptyAuthor: 'request.publication.author is an empty object; omit author when it has no fields',
  reservedInAuthor: 'request.publication.author has a reserved field',
  authorNotDomain: "author.name must be a domain name (e.g. 'example.bso')",
  authorCapital: 'author.name has an uppercase letter. Author domain names should be lowercase',
  authorUnresolved: 'The author name has no text record, so it could not be verified against the publication signer',
  authorMismatch: 'The author domain resolved to a public key that does not match the publication signer',
  noTarget: "The parent of this publication does not exist within the community's records",
  targetRemoved: 'The parent of this publication has been removed',
  targetDeleted: 'The parent of this publication has been deleted',
  threadRemoved: 'The post of this publication has been removed',
  threadDeleted: 'The post of this publication has been deleted',
  locked: 'The post of this publication has been locked',
  archived: 'The post of this publication has been archived',
  beforeTarget: 'Rejecting post/comment because its timestamp is earlier than its parent',
  targetHeld: 'User attempted to publish a publication under a pending comment',
  targetRejected: 'User attempted to publish a publication under a disapproved comment',
  tooBig: 'request.publication size is over 40kb',
  reserved: {
    comment: 'CommentPubsubMessagePublication has a reserved field',
    vote: 'VotePubsubMessagePublication has a reserved field',
    commentEdit: 'CommentEditPubsubMessagePublication has a reserved field',
    commentModeration: 'CommentModerationPubsubMessagePublication has a reserved field',
    communityEdit: 'CommunityEdit record includes a reserved field',
  },
  duplicate: {
    comment: 'Comment is duplicated',
    commentEdit: 'CommentEdit is duplicated',
    commentModeration: 'CommentModeration is duplicated',
  },

  requirePostLink: 'This community requires every post to include a valid .link (https URL)',
  requirePostLinkIsMedia:
    'Publishing to the community requires a post with a link pointing to media (audio, video, image)',
  requireReplyLink: 'The reply must include a valid .link (https URL)',
  requireReplyLinkIsMedia:
    'Publishing a reply to the community requires a link pointing to media (audio, video, image)',
  noReplyLinks: 'This community does not allow replies with links',
  noImages: 'This community does not allow comments with image links',
  noVideos: 'This community does not allow comments with video links',
  noAudio: 'This community does not allow comments with audio links',
  noImageReplies: 'This community does not allow replies with image links',
  noVideoReplies: 'This community does not allow replies with video links',
  noAudioReplies: 'This community does not allow replies with audio links',
  noMarkdownImages: 'This community does not allow embedding images in markdown content',
  noMarkdownVideos: 'This community does not allow embedding videos in markdown content',
  noMarkdownAudio: 'This community does not allow embedding audio in markdown content',
  noSpoilers: 'This community does not allow authors to mark comments as spoilers',
  noSpoilerReplies: 'This community does not allow authors to mark replies as spoilers',
  noNestedReplies: 'This community does not allow nested replies (depth > 1)',
  noPostGallery: 'This community does not allow posts with a gallery',
  noReplyGallery: 'This community does not allow replies with a gallery',
  maxPostGalleryItems: "The post's gallery has more items than this community's features.maxPostGalleryItems",
  maxReplyGalleryItems: "The reply's gallery has more items than this community's features.maxReplyGalleryItems",
  galleryNotMedia: 'Every gallery item url must be an https url with an image, video or audio file extension',
  galleryTag:
    "A gallery item's htmlTagName does not match its url's media type (img for image, video for video, audio for audio)",
  noCrossposts: 'This community does not allow crossposts',
  maxCrosspostDepth: "The crosspost chain is nested deeper than this community's features.maxCrosspostDepth",
  crosspostTooDeep: "The crosspost chain is nested deeper than the protocol's maximum crosspost depth",
  crosspostCid: 'crosspost.cid is not the CID of the embedded crosspost.comment',
  crosspostSignature: 'The embedded crosspost.comment has an invalid author signature',
  crosspostReserved: 'The embedded crosspost.comment includes a reserved field',
  crosspostAuthorReserved: 'The embedded crosspost.comment author includes a reserved field',
  crosspostKey: `The embedded crosspost.comment ${LIKE_A_MEMBER}`,
  crosspostAuthorKey: `The embedded crosspost.comment author ${LIKE_A_MEMBER}`,
  crosspostUnsigned:
    "The embedded crosspost.comment includes an author-signable field that's not included in signature.signedPropertyNames",
  postFlairs: 'Post flairs are not allowed unless community.features.postFlairs is true',
  requirePostFlairs: 'Post flairs are required when community.features.requirePostFlairs is true',
  unlistedPostFlair: "Post flair must be from the allowed flairs in community.flairs['post']",
  authorFlairs: 'Author flairs are not allowed unless community.features.authorFlairs is true',
  requireAuthorFlairs: 'Author flairs are required when community.features.requireAuthorFlairs is true',
  unlistedAuthorFlair: "Author flair must be from the allowed flairs in community.flairs['author']",
  noUpvotes: 'community.features.noUpvotes is true which means no upvotes can be published to this community',
  noDownvotes: 'community.features.noDownvotes is true which means no downvotes can be published to this community',
  noPostUpvotes: 'community.features.noPostUpvotes is true which means no upvotes can be published to posts',
  noPostDownvotes: 'community.features.noPostDownvotes is true which means no downvotes can be published to posts',
  noReplyUpvotes:
    'community.features.noReplyUpvotes is true which means no upvotes can be published to replies (depth > 0)',
  noReplyDownvotes:
    'community.features.noReplyDownvotes is true which means no downvotes can be published to replies (depth > 0)',
  noArchive: "community.features.noArchive is true which means posts can't be archived in this community",

  noPostCid: 'User attempted to create a reply without defining postCid',
  wrongPostCid: "User's reply has reply.postCid that is not the post of the reply",
  threadQuotes: 'Only replies can have quotedCids, posts cannot quote other comments',
  quoteUnknown: 'One or more quoted CIDs do not exist in this community',
  quoteElsewhere: 'One or more quoted CIDs are not under the same post',
  quoteHeld: 'One or more quoted CIDs are pending approval',
  noVoteToCancel:
    "vote=0 is for canceling a previous vote, but the author doesn't have a previous vote on this comment",
  emptyEdit:
    'CommentEdit has no editable field. At least one of content, deleted, flairs, spoiler or nsfw must be defined',
  notAuthor:
    'CommentEditPubsubPublication is attempting to edit a comment while not being the original author of the comment',
  emptyModeration:
    'CommentModeration has no moderation field. At least one moderation field other than reason must be defined',
  notModerator: 'CommentModerationPubsubMessagePublication signer is not a mod at this community',
  lockReply: "Can't lock replies. Only posts",
  archiveReply: "Can't archive replies. Only posts",
  notHeld: "Mod published a comment moderation with approved field on a comment that's not pending approval",
  notOwner: 'CommunityEdit attempted to modify props meant only for the owner to edit',
  notAdmin: 'CommunityEdit attempted to modify community without being an owner or admin',
  notPublic:
    'CommunityEdit attempted to modify non public props or non existent. CommunityEdit is only allowed to edit props from CommunityIpfs schema',
};
