import { isSiteBoard } from '#shared/links/site-address';
import { FiveleafError } from '#shared/model/errors';
import { SITE_KINDS, type SiteKindName } from '#shared/model/site';
import { describeStatus } from '#common/http/faults';
import { KINDS } from '../kinds';
import type { CatalogPage, SiteDocument } from '../kinds/kind';
import { configOf } from '../site-config';
import { folderOf, readingsOf, type Reading } from './given-link';
import { cluesOf, type PageClues } from './page-clues';
import type { Probe, Visit } from './probe';

/** How many of the boards that a page links to are tried, and how many of its frames are read. */
const MOST_BOARDS = 3;
const MOST_FRAMES = 2;

export interface Detected {
  kind: SiteKindName;
  /** The site's own address. */
  url: string;
  /** What the link itself names. Absent for a front page. */
  linked?: Reading;
}

/** JSON goes first, because a parser of pages is the likelier to mistake another program's for its own. */
function kindsFor({ board, thread }: Reading, link: URL): SiteKindName[] {
  const rank = (name: SiteKindName): number => {
    const { format, pagePath } = KINDS[name];
    const page = pagePath(encodeURIComponent(board), thread).replace(/\.\w+$|\/$/, '');
    return (format.accept.includes('json') ? 0 : 2) + (thread && link.pathname.includes(page) ? 0 : 1);
  };
  return SITE_KINDS.toSorted((a, b) => rank(a) - rank(b));
}

/** Reads a document as one kind would. Gives `undefined` if it is missing, or not of that kind. */
async function read<T>(
  probe: Probe,
  kind: SiteKindName,
  prefix: string,
  path: string,
  parse: (document: SiteDocument) => T | undefined,
): Promise<{ value: T; url: string } | undefined> {
  const { url: at, answer } = await probe.visit(prefix + path, KINDS[kind].format.accept);
  if (answer.status !== 200) return undefined;
  // A site that has moved to another folder redirects there.
  const url = at.href.endsWith(path) ? at.href.slice(0, -path.length) : probe.origin + prefix;
  try {
    const value = parse({ config: configOf({ url, kind }), url: url + path, answer });
    return value === undefined ? undefined : { value, url };
  } catch (error) {
    if (error instanceof FiveleafError) return undefined;
    throw error;
  }
}

/** Kinds may share their catalog, so only a thread proves one. A board with no thread makes a kind possible. */
async function tryKind(
  probe: Probe,
  kind: SiteKindName,
  { prefix, board: name, thread }: Reading,
  link: URL,
): Promise<{ url: string; isProved: boolean } | undefined> {
  const { format, threadPath, catalogPath, otherCatalogPaths } = KINDS[kind];
  const board = encodeURIComponent(name);
  const prove = async (id: string): Promise<{ url: string; isProved: true } | undefined> => {
    const found = await read(probe, kind, prefix, threadPath(board, id), format.thread);
    return found && { url: found.url, isProved: true };
  };
  const proved = thread && (await prove(thread));
  if (proved) return proved;
  const paths = [catalogPath(board), ...(otherCatalogPaths?.(board) ?? [])];
  // The linked page goes first, since a server may refuse its folder.
  const linked = paths.filter((path) => link.pathname.endsWith(path));
  let catalog: { value: CatalogPage; url: string } | undefined;
  for (const path of [...linked, ...paths]) catalog ??= await read(probe, kind, prefix, path, format.catalog);
  if (!catalog) return undefined;
  const [first] = catalog.value.threads;
  return first ? prove(String(first.op.no)) : { url: catalog.url, isProved: false };
}

async function listedBoards(probe: Probe, kind: SiteKindName, prefix: string): Promise<string[]> {
  const { format, boardsPath } = KINDS[kind];
  if (boardsPath === undefined) return [];
  const boards = await read(probe, kind, prefix, boardsPath, (document) => format.boards?.(document));
  return boards?.value.map(({ board }) => board).filter(isSiteBoard) ?? [];
}

async function tryBoard(probe: Probe, reading: Reading, link: URL): Promise<Detected | undefined> {
  let possible: Detected | undefined;
  for (const kind of kindsFor(reading, link)) {
    const found = await tryKind(probe, kind, reading, link);
    if (!found) continue;
    const hasOwnParts = async (): Promise<boolean> =>
      KINDS[kind].boardsPath === undefined || (await listedBoards(probe, kind, reading.prefix)).length > 0;
    if (found.isProved || (await hasOwnParts())) return { kind, url: found.url };
    possible ??= { kind, url: found.url };
  }
  return possible;
}

/** The boards that the link's page may lead to. More is fetched only if the earlier ones were of no use. */
async function* boardsBehind(probe: Probe, page: Visit, clues: PageClues): AsyncGenerator<Reading> {
  yield* clues.boards.slice(0, MOST_BOARDS);
  for (const { pathname, search } of clues.inner.slice(0, MOST_FRAMES))
    yield* cluesOf(await probe.visit(pathname + search, 'text/html')).boards.slice(0, MOST_BOARDS);
  const prefix = folderOf(page.url);
  for (const kind of SITE_KINDS) {
    const [board] = await listedBoards(probe, kind, prefix);
    if (board) yield { prefix, board };
  }
}

function explain(probe: Probe, link: URL, { answer }: Visit, clues: PageClues, hasTried: boolean): FiveleafError {
  const { host, status, headers } = answer;
  const unsupported = (message: string): FiveleafError => new FiveleafError('unsupported', message);
  const askForBoard = `Give a link to one of its boards or threads, such as ${host}/b/.`;
  const failed = [answer, ...probe.visits.map((visit) => visit.answer)].find((each) => each.status >= 500);
  if (failed) return new FiveleafError('unreachable', describeStatus(failed));
  if (status === 403 && link.pathname.endsWith('/') && link.pathname !== '/')
    return unsupported(`${describeStatus(answer)} If that folder just has no page, give a link to a thread.`);
  if (link.pathname === '/' && status >= 400)
    return unsupported(`${host} shows no front page (HTTP ${status}). ${askForBoard}`);
  if (status === 404 || status === 410)
    return new FiveleafError('not-found', `${host} has no page or board at ${link.pathname}. ${askForBoard}`);
  if (headers.location)
    return unsupported(`${host} redirects to ${headers.location.slice(0, 150)}, which is elsewhere.`);
  if (status !== 200) return new FiveleafError('unreachable', describeStatus(answer));
  if (clues.isLogin) return unsupported(`${host} wants a login, which Fiveleaf cannot give.`);
  if (hasTried && probe.visits.some((visit) => cluesOf(visit).isVichan))
    return unsupported(`${host} runs vichan with its JSON switched off or closed, so Fiveleaf cannot read it.`);
  if (hasTried)
    return unsupported(`${host} is not an imageboard of a kind that Fiveleaf reads (${SITE_KINDS.join(', ')}).`);
  return unsupported(
    `That page of ${host} leads to no board. If the site is an imageboard, give a link to a board or a thread.`,
  );
}

/** Finds the kind and the address of the site that a link is on, by reading it as each kind would. */
export async function detectKind(probe: Probe, link: URL): Promise<Detected> {
  const readings = readingsOf(link);
  for (const reading of readings) {
    const found = await tryBoard(probe, reading, link);
    if (found) return { ...found, linked: reading };
  }
  const page = await probe.visit(link.pathname + link.search, 'text/html');
  const clues = cluesOf(page);
  // A bare folder may be a front page as well as a board, so its failure says nothing about the site.
  let hasTried = readings.some(({ thread }) => thread);
  for await (const reading of boardsBehind(probe, page, clues)) {
    const found = await tryBoard(probe, reading, link);
    const linked = readings.find(({ prefix, board }) => prefix === reading.prefix && board === reading.board);
    if (found) return { ...found, linked };
    hasTried = true;
  }
  throw explain(probe, link, page, clues, hasTried);
}
