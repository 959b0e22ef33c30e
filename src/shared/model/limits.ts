import { FiveleafError } from './errors';

const MIB = 1024 * 1024;

/** Every size and wait that a user can run into. `docs/reference/limits.md` lists them. */
export const LIMITS = {
  /** The protocol's cap on a signed post, as JSON. */
  publicationBytes: 40_000,
  linkCharacters: 2_000,
  subjectCharacters: 200,
  nameCharacters: 100,
  boardTitleCharacters: 100,
  boardDescriptionCharacters: 1_000,
  /** All of a hosted board's settings, as JSON. They share its record of 1 MiB with the first threads. */
  boardSettingsBytes: MIB / 4,
  /** A draft may outgrow a post, so that pasting too much loses nothing. */
  draftCharacters: 1_000_000,
  dumpPosts: 150,
  /** How often one post of a dump is put off, by a cooldown or a board that is offline, before the dump pauses. */
  dumpDelays: 10,
  threadReplies: 50_000,
  /** On a hosted board. A reply's update holds those under it, so each level costs as much as a post. */
  replyDepth: 20,
  editsPerPost: 50,
  /** A hosted board's queue, unless its settings have `maxPendingApprovalCount`. */
  queuedPosts: 500,
  /** The requests that wait for their challenge's answer on one hosted board. Each counts as at least 8 KB. */
  openChallengeBytes: 32 * MIB,
  /** What a key may post beside the board's rate for new posters, between its first post and becoming a regular. */
  freePostsPerHour: 30,
  regularAfterSeconds: 24 * 60 * 60,
  blocklistEntries: 2_000,
  selectedPosts: 1_000,
  reasonCharacters: 1_000,
  reportCharacters: 300,
  /** From one key, and from all keys together that are not regulars'. */
  reportsPerHour: 10,
  strangersReportsPerHour: 60,
  openReports: 1_000,
  /** All the pages of one thread, or of one thread list. */
  listBytes: 128 * MIB,
  namedPeers: 100,
  seededBoards: 100,
  /** What strangers may hold open at this node's ports: in all, and from one IPv4 address or IPv6 /64. */
  inboundConnections: 400,
  connectionsPerAddress: 16,
  streamsPerAddress: 1_024,
  bufferedBytesPerAddress: 32 * MIB,
  /** The rate at which one address is read from, once it has sent `bufferedBytesPerAddress` in a burst. */
  bytesPerAddressPerSecond: 2 * MIB,
  handshakeSeconds: 10,
  /** A certificate's or a key's file. */
  certificateBytes: MIB / 4,
  sites: 100,
  /** One answer of another site's API. */
  siteAnswerBytes: 16 * MIB,
  /** The HTML of one post on another site. */
  commentCharacters: 200_000,
  /** A post with more HTML tags than this loses them all, and keeps its text and line breaks. */
  commentTags: 2_000,
  filesPerPost: 20,
  fileBytes: 16 * MIB,
  /** What is posted, since 0.1.0 shows no more, and what is shown, which takes in a phone's “64 megapixels”. */
  imagePixels: 50_000_000,
  shownPixels: 65_000_000,
  /** A picture to attach, which is then shrunk to fit the limits of a post. */
  sourceBytes: 512 * MIB,
  sourcePixels: 500_000_000,
  /** What the decoder may take for strangers' thumbnails, and for converting one picture of the user's. */
  thumbnailSeconds: 20,
  thumbnailMemoryBytes: 1024 * MIB,
  conversionSeconds: 180,
  conversionMemoryBytes: 3072 * MIB,
  /** All the copies that a host keeps for one board. */
  keptBytesPerBoard: 2048 * MIB,
  backupBytes: 4096 * MIB,
  /** One import's limits: its unpacked size, its number of files, and the size of its manifests together. */
  importBytes: 8192 * MIB,
  importEntries: 200_000,
  manifestBytes: 200 * MIB,
  accountBytes: 64 * MIB,
  /** A backup of the user's own data, both as a file and unpacked. */
  userBackupBytes: 64 * MIB,
  userBackupIdentities: 1_000,
  shortestPassphrase: 8,
  longestPassphrase: 1_000,
  noteCharacters: 2_000,
  searchCharacters: 500,
  watchedThreads: 1_000,
  /** Older visits are forgotten with their read positions, unless the thread is watched or saved. */
  historyThreads: 1_000,
  tabs: 50,
  filters: 2_000,
  regexFilters: 100,
  filterCharacters: 1_000,
  /** The time limit for one regular expression on one post. */
  regexMilliseconds: 100,
  cssCharacters: 100_000,
  mediaHosts: 500,
  apiPageThreads: 15,
  /** In the API's lists of all threads, replies are read only for the threads on this many first pages. */
  apiPreviewPages: 10,
  /** The most words that `archive babble` learns from, and the most that it generates. */
  babbleWords: 1_000_000,
  babbleSentences: 10_000,
  babbleSentenceWords: 100,
  /** The longest side of a thumbnail. Twice the size it is shown at, for dense screens. */
  thumbnailPixels: 500,
  /** How long a board may stay silent before it is called unreachable. */
  reachSeconds: 15,
  /** How long a sent post may go without a word from the board before it is called unconfirmed. */
  confirmSeconds: 30,
  /** How long the pages of one thread, or of one thread list, may bring no byte. */
  pagesSeconds: 60,
  /** A transfer has no time limit. It fails after this long with no byte, or below the lowest rate over `rateSeconds`. */
  silenceSeconds: 30,
  lowestBytesPerSecond: 1024,
  rateSeconds: 60,
  /** The files on their way at once, from web hosts and again from peers, and those that one web host is sending. */
  openTransfers: 180,
  transfersPerHost: 6,
  /** What is kept of broken downloads, so that a later try goes on from there. */
  partialBytes: 256 * MIB,
  partialSeconds: 24 * 60 * 60,
  /** How long a post waits for its file to be checked against a blocklist. */
  fileCheckSeconds: 10,
  /** The time limit for one answer of a tracker, a gateway, a name resolver or the directory. */
  serviceSeconds: 10,
  /** How long a web host may take no byte of an upload. */
  uploadSeconds: 120,
  /** How long the peer process may be unresponsive before the calls that wait for it fail. */
  peerSilenceSeconds: 30,
  /** The time to answer a challenge: under ten minutes, after which boards forget an unanswered one. */
  answerSeconds: 540,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  if (bytes < MIB) return `${Math.round(bytes / 1024)} KB`;
  const [size, unit] = bytes < 1024 * MIB ? [bytes / MIB, 'MB'] : [bytes / 1024 / MIB, 'GB'];
  return `${Number(size.toFixed(1))} ${unit}`;
}

export function fileTooLarge(bytes: number, maxBytes: number = LIMITS.fileBytes): FiveleafError {
  const limit = formatBytes(maxBytes);
  const size = formatBytes(bytes) === limit ? 'just over' : `${formatBytes(bytes)}, over`;
  return new FiveleafError('too-large', `The file is ${size} the limit of ${limit}.`);
}

export function recordingTooLarge(bytes: number): FiveleafError {
  const advice = 'Fiveleaf shrinks only pictures: shorten the recording, or post a link to it.';
  return new FiveleafError('too-large', `${fileTooLarge(bytes).message} ${advice}`);
}
