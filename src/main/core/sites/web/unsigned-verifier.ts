import { z } from 'zod';
import type { ThreadRef } from '#shared/model/refs';
import { SITE_KINDS, type SiteConfig } from '#shared/model/site';
import type { ProvenRecord } from '#common/records';
import type { Verifier } from '../site';
import { parseThreadJson, postSchema } from './answers';
import { sitePostRecord, siteThreadRecord } from './records';

const webUrl = z.url({ protocol: /^https?$/ }).max(200);
const recordSchema = z.object({
  site: z.object({ kind: z.enum(SITE_KINDS), url: webUrl, mediaUrl: webUrl }),
  post: postSchema.loose(),
});

/** Reads the records of an export back. They are only what a site once sent, so anyone could have written them. */
export class UnsignedVerifier implements Verifier {
  readonly proves = false;

  async posts(ref: ThreadRef, proofs: string[]): Promise<ProvenRecord[]> {
    const records = proofs.map((proof) => recordSchema.safeParse(JSON.parse(proof)).data);
    const bumpedAt = records.reduce((latest, record) => Math.max(latest, record?.post.time ?? 0), 0);
    return records.map((record): ProvenRecord => {
      if (!record) return { fault: 'it is not a post' };
      const { site, post } = record;
      if (String(post.resto || post.no) !== ref.thread) return { fault: 'it belongs to another thread' };
      const config: SiteConfig = { id: ref.site, apiUrl: site.url, ...site };
      const origin = { config, board: ref.board };
      if (post.resto) return { post: sitePostRecord(origin, post) };
      const { op, ...opens } = siteThreadRecord(
        origin,
        parseThreadJson({ posts: [post] }).op,
        records.length - 1,
        bumpedAt,
      );
      return { post: op, opens };
    });
  }

  async namesFile(): Promise<null> {
    return null;
  }
}
