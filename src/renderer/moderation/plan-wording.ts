import { counted } from '#shared/model/counted';
import { sayPosts } from '#shared/model/moderation';
import { isAboutPosters, MODERATION_WORDING, type StaffAction } from './moderations';
import type { Plan } from './plan';

function objectOf(action: StaffAction, plan: Plan): string {
  if (!isAboutPosters(action)) return sayPosts(plan);
  // A board that names no posters has a step for each post.
  return plan.posters > 0 ? counted(plan.posters, 'poster') : `the authors of ${counted(plan.ids.length, 'post')}`;
}

function regularsIn(action: StaffAction, { threads, replies, posters, byRegulars }: Plan): string {
  if (byRegulars === 0 || !['remove', 'purge', 'reject', 'ban'].includes(action)) return '';
  if (action === 'ban') return posters === 1 ? ', who is not new here' : `, ${byRegulars} of them not new here`;
  if (threads + replies === 1) return ' by a regular';
  return `, ${byRegulars === 1 ? '1 of them by a regular' : `${byRegulars.toLocaleString('en')} of them by regulars`}`;
}

/** Such as "This purges 3 threads and 41 replies, 2 of them by regulars." */
export function sayPlan(action: StaffAction, plan: Plan): string {
  if (plan.ids.length === 0) return 'This changes nothing: no chosen post needs it.';
  const more = plan.hasMore ? ' More posts match than one action takes, so do it again for the rest.' : '';
  return `This ${MODERATION_WORDING[action].verb} ${objectOf(action, plan)}${regularsIn(action, plan)}.${more}`;
}

/** What staff must tick before a purge that may well take more than junk. */
export function riskOf({ threads, replies, byRegulars, isWholeBoard }: Plan): string | undefined {
  if (isWholeBoard) return 'Yes, erase the whole board: no thread will be left';
  return byRegulars > 0 && threads + replies > 1 ? 'Yes, erase posts by regulars or staff' : undefined;
}

export function sayOutcome(action: StaffAction, plan: Plan, doneCount: number): string {
  const { done } = MODERATION_WORDING[action];
  if (doneCount >= plan.ids.length) return `${done}: ${objectOf(action, plan)}.`;
  return `${done}: only ${doneCount.toLocaleString('en')} of ${counted(plan.ids.length, 'post')}.`;
}
