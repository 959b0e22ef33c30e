import type {
  Ban,
  Choice,
  LogEntry,
  Page,
  PostFacts,
  PostFilter,
  Selection,
  StaffSummary,
} from '#shared/model/moderation';
import type { PostRecord } from './records';
import type { Submission, Verdict } from './submission';

type Paged = { before?: number };

/** What the core has the peer ask a board's Fiveleaf host. `peer/wire/host-calls.ts` says what each is for. */
export interface HostCalls {
  report(params: { postId: string; reason: string }): null;
  fate(params: { postId: string }): { isRejected: boolean; isShown?: boolean; reason?: string };
  summary(params: object): StaffSummary;
  posts(params: Paged & { filter: PostFilter }): Page<PostFacts & { post: PostRecord }>;
  select(params: Choice): Selection;
  moderate(params: { submissions: Submission[] }): Verdict[];
  settle(params: object): null;
  log(params: Paged): Page<LogEntry>;
  bans(params: Paged): Page<Ban>;
  dismiss(params: { posts: (string | number)[] }): null;
  setNickname(params: { address?: string; nickname: string }): null;
}

export type HostCallParams<M extends keyof HostCalls> = Parameters<HostCalls[M]>[0];
export type HostCallResult<M extends keyof HostCalls> = ReturnType<HostCalls[M]>;
