import type { BoardDetails, Hosting, NewBoard, Reach } from '#shared/model/board';
import type { BoardSettings } from '#shared/model/board-settings';
import type { Brakes } from '#shared/model/brakes';
import type { Problem } from '#shared/model/errors';
import type { Overrides } from '#shared/model/lifecycle';
import type { BoardOverview, ManagedBoard, ManagerLogLine, ManagerPreview } from '#shared/model/manager';
import type { NetworkSettings } from '#shared/model/network';
import type { NetworkState } from '#shared/model/node';
import type { Challenge } from '#shared/model/outbox';
import type { StaffRole } from '#shared/model/post';
import type { Progress } from '#shared/model/progress';
import type { Seeding } from '#shared/model/seeding';
import type { SetAside } from '#shared/model/set-aside';
import type { HostCalls } from './host-calls';
import type { Home } from './launch/home';
import type { ReachEvidence } from './reach-evidence';
import type { Submission, Verdict } from './submission';
import type {
  Doubts,
  PostRecord,
  ProvenRecord,
  QueuedRecord,
  RepliesRecord,
  ThreadRecord,
  WholeThread,
} from './records';

// What the core and the peer say to each other. Both come from one build, so the types are taken on trust.

export interface ConfigFolderOptions {
  /** A config folder of the board manager. */
  folder: string;
  /** Whether the folder's boards on RPC nodes are managed too. */
  remote: boolean;
  /** The RPC node to use if `global.json` names none. */
  rpcUrl?: string;
  /** The longest time between two looks for expired threads. With 0, they are purged only when their board changes. */
  sweepSeconds?: number;
}

export interface PeerConfig {
  configFolders: ConfigFolderOptions[];
  home: Home;
  /** The settings in force: the stored ones, after `FIVELEAF_NETWORK` and local mode have been applied. */
  settings: NetworkSettings;
  peers: string[];
  /** Hosted boards whose owner has switched off the keeping of files. */
  boardsWithoutFiles: string[];
  stoppedBoards: string[];
  seededBoards: string[];
}

export interface Following {
  threads: string[];
  /** What the core has stored: each thread's revision, and when the board published the record that they came from. */
  revisions: Record<string, string>;
  publishedAt?: number;
}

export interface PeerCalls {
  /** The first call. Returns once every hosted board runs or has failed. */
  start(config: PeerConfig): null;
  setPeers(params: { peers: string[] }): null;
  /** Seeds exactly these boards. Returns once the files of all others are erased. */
  seed(params: { boards: string[] }): null;
  createBoard(params: NewBoard & { owner: string }): string;
  setKeepFiles(params: { board: string; keepFiles: boolean }): null;
  setRunning(params: { board: string; running: boolean }): null;
  deleteBoard(params: { board: string }): null;
  boardSettings(params: { board: string }): BoardSettings;
  /** Here and in `restore`, `owner` is the user's address. */
  changeSettings(params: { board: string; settings: BoardSettings; owner: string }): null;
  brakes(params: { board: string }): Brakes;
  setBrakes(params: { board: string; brakes: Brakes }): null;
  /** Answers a `file-check` event. */
  fileChecked(params: { request: number; result: FileCheck }): null;
  /** Signs a call to a followed board's host with `author`, a private key. Returns what `HostCalls` says. */
  callHost(params: { board: string; author: string; method: keyof HostCalls; params: object }): unknown;
  listSetAside(params: { board: string }): SetAside[];
  purgeSetAside(params: { board: string; ids: string[] }): null;
  backUp(params: { board: string; file: string; manager: string; keepFiles: boolean }): null;
  restore(params: { file: string; owner: string }): { board: string; manager: string; keepFiles: boolean };
  /** The approval queue of a board that is being followed. */
  queue(params: { board: string }): QueuedRecord[];
  /** Starts reading the board, or changes which of its threads come first. */
  follow(params: { board: string } & Following): null;
  unfollow(params: { board: string }): null;
  /** Returns after the events that bring a followed board, and these of its threads, up to date. */
  /** With `anew`, the thread list and these threads are sent even if they have not changed. */
  refresh(params: { board: string; threads: string[]; anew?: boolean }): null;
  /** Reads a thread of a followed board, even a deleted or removed one. Gives `null` if none is found. */
  readWhole(params: { board: string; thread: string }): WholeThread | null;
  /** Reads a post's own record to find the post's board and thread. */
  locate(params: { postId: string }): { board?: string; thread: string };
  countFollowers(params: { board: string }): number;
  whenReachable(params: { board: string }): null;
  /** `challenge` events and the calls `answer` and `abort` go by the exchange's number. */
  send(params: { exchange: number; board: string; submission: Submission; author: string }): Verdict;
  answer(params: { exchange: number; answers: string[] }): null;
  abort(params: { exchange: number }): null;
  /** Returns the CID of a folder that holds the file. */
  shareFile(params: { holder: string; name: string; path: string }): string;
  unshareFile(params: { holder: string }): null;
  whenFileTaken(params: { board: string; cid: string }): boolean;
  readFile(params: { path: string }): Uint8Array;
  verifyProofs(params: {
    board: string;
    thread: string;
    staff: Record<string, StaffRole>;
    minter?: string;
    opener?: string;
    proofs: string[];
  }): ProvenRecord[];
  /** Whether the IPFS path identifies the content of this file on disk, or `null` if that cannot be told. */
  namesFile(params: { path: string; file: string }): boolean | null;
  /** Answers a `save-wanted` event. */
  saved(params: { request: number; failure?: string }): null;
  /** Runs exactly these config folders, reading each afresh. */
  manage(params: { configFolders: ConfigFolderOptions[] }): null;
  managedBoards(params: { folder: string; onceTried: boolean }): ManagedBoard[];
  overview(params: { folder: string; board: string }): BoardOverview | null;
  preview(params: { folder: string; board?: string; settings: Overrides }): ManagerPreview[];
  readBoard(params: { board: string; rpcUrl: string }): Record<string, unknown>;
  editBoard(params: { board: string; rpcUrl: string; fields: Record<string, unknown> }): null;
  revokeKey(params: { board: string; rpcUrl: string; privateKey: string }): null;
}

export type PeerMethod = keyof PeerCalls;
export type PeerParams<M extends PeerMethod> = Parameters<PeerCalls[M]>[0];
export type PeerResult<M extends PeerMethod> = ReturnType<PeerCalls[M]>;

type Answer<M extends PeerMethod> = PeerResult<M> extends null ? void : PeerResult<M>;

export type PeerHandlers = {
  [M in Exclude<PeerMethod, 'start'>]: (params: PeerParams<M>) => Answer<M> | Promise<Answer<M>>;
};

export type ReadingEvent =
  | { type: 'reach'; board: string; reach: Reach }
  /** A board's details, and every thread that it lists. */
  | {
      type: 'listing';
      board: string;
      details: BoardDetails;
      threads: ThreadRecord[];
      publishedAt: number;
      doubts: Doubts;
    }
  | ({ type: 'replies'; board: string } & RepliesRecord)
  /** The board does not list this thread because it was deleted or removed. */
  | { type: 'withdrawn'; board: string; op: PostRecord }
  | { type: 'thread-problem'; board: string; thread: string; problem: Problem };

export interface HostingEvent extends Omit<Hosting, 'keepFiles'> {
  type: 'hosting';
  board: string;
  details?: BoardDetails;
}

/** A hosted board asks about a posted file. With `wantsHash`, the board has a blocklist of its own. */
export interface FileCheckEvent {
  type: 'file-check';
  request: number;
  url: string;
  wantsHash: boolean;
}

export interface FileCheck {
  /** The file's SHA-256, if it was needed and the file could be had. */
  hash?: string;
  /** The user has blocked the file for good. */
  isBlocked?: boolean;
}

export interface SeedingEvent extends Omit<Seeding, 'limitBytes'> {
  type: 'seeding';
  board: string;
  details?: BoardDetails;
}

export type ManagerEvent =
  | { type: 'managed'; address: string }
  | { type: 'manager-log'; folder: string; line: ManagerLogLine }
  /** The manager purges the thread only once `saved` has been called. */
  | { type: 'save-wanted'; request: number; board: string; thread: string; mayBeGone: boolean }
  | { type: 'purged'; board: string; postId: string };

export type PeerEvent =
  | ManagerEvent
  | ReadingEvent
  | HostingEvent
  | FileCheckEvent
  | SeedingEvent
  /** How far a slow `readFile` has got. */
  | { type: 'file-progress'; path: string; progress: Progress }
  | { type: 'evidence'; evidence: ReachEvidence }
  /** The peer is about to exit, for this cause. */
  | { type: 'failing'; cause: string }
  | { type: 'network'; state: NetworkState }
  | { type: 'challenge'; exchange: number; challenges: Challenge[] };
