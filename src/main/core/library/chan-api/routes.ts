import { archiveJson, boardsJson, catalogJson, indexJson, threadsJson } from './lists';
import { mediaFile, thumbnailFile } from './media';
import { found, type Resource } from './resource';
import type { ServedBoard } from './served-board';
import type { ServedLibrary } from './served-library';
import { postJson, threadJson, threadPage } from './threads';

type Route = (board: ServedBoard, number: number, extension: string) => Resource;

/** The paths that may follow a board's name. `res/` and `src/` are vichan's, whose clients know of `extra_files`. */
const ROUTES: [RegExp, Route][] = [
  [/^threads\.json$/, threadsJson],
  [/^catalog\.json$/, catalogJson],
  [/^archive\.json$/, archiveJson],
  [/^(\d{1,16})\.json$/, indexJson],
  [/^(?:thread|res)\/(\d{1,16})\.json$/, threadJson],
  [/^thread\/(\d{1,16})(?:\.html|\/[\w-]*)?$/, threadPage],
  [/^post\/(\d{1,16})\.json$/, postJson],
  [/^(\d{1,16})s\.jpg$/, thumbnailFile],
  [/^(?:src\/)?(\d{1,16})\.(\w{1,10})$/, mediaFile],
  // Where the relative links of a thread's page lead.
  [/^thread\/(?:\d{1,16}\/)?thumbs\/(\d{1,16})s\.jpg$/, thumbnailFile],
  [/^thread\/(?:\d{1,16}\/)?images\/(\d{1,16})\.(\w{1,10})$/, mediaFile],
];

/** Finds what a path leads to. Its parts are only looked up in the database, never used as file names. */
export function findResource(library: ServedLibrary, path: string): Resource {
  if (path === '/boards.json' || path === '/') return boardsJson(library);
  const [, name = '', rest = ''] = /^\/([a-z\d_-]+)\/(.+)$/.exec(path) ?? [];
  const [pattern, route] = found(
    ROUTES.find(([each]) => each.test(rest)),
    'path. Start at /boards.json',
  );
  const [, number, extension = ''] = pattern.exec(rest) ?? [];
  return route(found(library.board(name), 'board'), Number(number), extension);
}
