import type { Moderation } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';
import type { Thread } from '#shared/model/thread';
import type { MenuItem } from './menu';
import { MODERATION_WORDING, moderationsFor } from './moderations';

/** The staff's groups in a post's menu. */
export function staffItems(post: Post, opens: Thread | undefined, choose: (chosen: Moderation) => void): MenuItem[][] {
  return moderationsFor(post, opens).map((group) =>
    group.map((moderation) => ({ label: MODERATION_WORDING[moderation].label, choose: () => choose(moderation) })),
  );
}
