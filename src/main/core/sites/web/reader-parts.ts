import type { BoardRef } from '#shared/model/refs';
import type { Store } from '../../store/store';
import type { Ingest } from '../ingest';
import { BelievedPosts } from './believed-posts';
import { KINDS } from './kinds';
import type { SiteKind } from './kinds/kind';
import type { SiteClient } from './site-client';

/** What the readers of one board's lists and threads share. */
export interface ReaderParts {
  ref: BoardRef;
  /** The board's name as it stands in a URL. */
  encoded: string;
  kind: SiteKind;
  client: SiteClient;
  store: Store;
  ingest: Ingest;
  posts: BelievedPosts;
}

export function readerParts(board: string, client: SiteClient, store: Store, ingest: Ingest): ReaderParts {
  const { id: site, kind } = client.config;
  const posts = new BelievedPosts(board, client, store);
  return { ref: { site, board }, encoded: encodeURIComponent(board), kind: KINDS[kind], client, store, ingest, posts };
}
