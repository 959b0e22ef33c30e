import { InvalidArgumentError, Option } from 'commander';
import { parseWebUrl } from '#shared/links/file-link';
import { hasAlias } from '#shared/links/fivechan-ids';
import { parseAddress } from '#shared/links/parse-address';
import type { ApiClient } from '#shared/api/client';
import { formatPlace } from '#shared/links/place';
import { siteIdOf, SOME_SITE } from '#shared/links/site-address';
import { FiveleafError, toProblem } from '#shared/model/errors';
import { boardOf, type BoardRef, type Target, type ThreadRef } from '#shared/model/refs';
import { MEDIA_LEVELS } from '#shared/model/saved';

/** The board or thread that an argument names, and the peers that the argument lists if it is an invite. */
export interface TargetArgument<T extends Target> {
  target: T;
  peers: string[];
}

export function parseTargetArgument(text: string): TargetArgument<Target> {
  const { place, peers } = parseAddress(text);
  return { target: place.view === 'thread' ? { ...boardOf(place), thread: place.thread } : boardOf(place), peers };
}

export function parseBoardArgument(text: string): TargetArgument<BoardRef> {
  const { target, peers } = parseTargetArgument(text);
  return { target: boardOf(target), peers };
}

export function parseThreadArgument(text: string): TargetArgument<ThreadRef> {
  const { target, peers } = parseTargetArgument(text);
  if (target.thread === undefined)
    throw new FiveleafError('bad-input', 'That is a board. A thread is BOARD/thread/ID.');
  return { target: { ...target, thread: target.thread }, peers };
}

/** The id of a site that is given by its id or its address. */
export function parseSiteArgument(text: string): string {
  const url = parseWebUrl(text.includes('://') ? text : `https://${text}`);
  return url ? siteIdOf(url) : text;
}

/** Writes a thread in the form that a THREAD argument takes. */
export function formatThreadRef(ref: ThreadRef): string {
  return formatPlace({ view: 'thread', ...ref });
}

export function mediaOption(description: string): Option {
  return new Option('--media <level>', description).choices(MEDIA_LEVELS);
}

/** The target with its board's key in place of a name or a code. Unless `offline`, an invite's peers are added. */
export async function resolveTarget<T extends Target>(
  api: ApiClient,
  { target, peers }: TargetArgument<T>,
  offline: boolean = false,
): Promise<T> {
  for (const address of offline ? [] : peers) await api.call('peers.add', { address });
  if (target.site === SOME_SITE) return { ...target, site: await api.call('sites.choose', target) };
  return hasAlias(target)
    ? { ...target, board: await api.call('directory.resolve', { alias: target.board, offline }) }
    : target;
}

/** Runs `work` on the thread. If there is none because the id is a reply's, runs it again on that reply's thread. */
export function withThreadOfPost<T>(api: ApiClient, ref: ThreadRef, work: (ref: ThreadRef) => Promise<T>): Promise<T> {
  return work(ref).catch(async (error: unknown) => {
    const located = toProblem(error).code === 'not-found' && (await api.call('post.locate', ref));
    if (located) return work(located);
    throw error;
  });
}

/** Commander's parser for a repeatable option: it collects the values into an array. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function parseCount(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of at least 1.');
}
