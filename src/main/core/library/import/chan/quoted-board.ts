import { unescape } from 'node:querystring';
import { isSiteBoard } from '#shared/links/site-address';
import type { RawThread } from '../../../sites/web/answers';

/** Matches the link of a `>>123` quote, which always points at the post's own board. */
const OWN_QUOTE = /href="[^"]*?\/([^/"]{1,200})\/(?:thread|res)\/\d[^"]{0,200}"[^<>]{0,200}>(?:&gt;){2}\d/;

export function quotedBoard({ op, replies }: RawThread): string | undefined {
  for (const { com = '' } of [op, ...replies]) {
    for (const [anchor] of com.matchAll(/<a [^<>]{1,500}>[^<]{0,30}/g)) {
      const board = unescape(OWN_QUOTE.exec(anchor)?.[1] ?? '');
      if (isSiteBoard(board)) return board;
    }
  }
  return undefined;
}
