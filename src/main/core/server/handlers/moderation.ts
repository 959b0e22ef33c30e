import { StaffWork, type StaffParts } from '../../moderation/staff-work';
import type { HandlersOf } from '../sessions';

export function moderationHandlers(parts: StaffParts): HandlersOf<'mod'> {
  const work = new StaffWork(parts);
  return {
    'mod.summary': (ref) => work.summary(ref),
    'mod.posts': ({ filter, before, ...ref }) => work.posts(ref, filter, before),
    'mod.select': ({ site, board, ...choice }) => work.select({ site, board }, choice),
    'mod.apply': (params) => work.apply(params),
    'mod.cancel': ({ job }) => {
      work.cancel(job);
      return null;
    },
    'mod.log': ({ before, ...ref }) => work.askHost(ref, 'There is a log', 'log', { before }),
    'mod.bans': ({ before, ...ref }) => work.askHost(ref, 'There is a list of bans', 'bans', { before }),
    'mod.dismiss': ({ posts, ...ref }) => work.askHost(ref, 'There are reports', 'dismiss', { posts }),
    'mod.setNickname': ({ address, nickname, ...ref }) =>
      work.askHost(ref, 'Staff have nicknames', 'setNickname', { address, nickname }),
    'mod.report': ({ postId, reason, ...ref }) =>
      work.askHost(ref, 'Posts can be reported', 'report', { postId, reason }),
  };
}
