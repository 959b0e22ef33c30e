import { counted } from './counted';

/** Something that a hosted board had stored and cannot publish. It is kept until the owner purges it. */
export interface SetAside {
  /** For a thread or a reply, the post's id. The other kinds get an id of the same form. */
  id: string;
  kind: 'thread' | 'reply' | 'edit' | 'moderation' | 'setting';
  /** A clause, such as “it has half of a surrogate pair”. */
  reason: string;
  /** When it was set aside, in Unix seconds. */
  at: number;
  /** The number of the post, or of the post that was edited or moderated. */
  number?: number;
  text: string;
  /** How many replies were under the post, and were set aside with it. */
  replies: number;
}

const NAMES: Record<SetAside['kind'], string> = {
  thread: 'Thread',
  reply: 'Reply',
  edit: 'An edit of a post',
  moderation: 'Part of a moderation of a post',
  setting: 'The old value of a setting',
};

/** As in “Thread No. 7, with 2 replies”. */
export function nameSetAside({ kind, number, replies }: SetAside): string {
  const name = number === undefined ? NAMES[kind] : `${NAMES[kind].replace(/ a post$/, '')} No. ${number}`;
  return replies > 0 ? `${name}, with ${counted(replies, 'reply', 'replies')}` : name;
}

export function sayWhatIsSetAside(count: number): string {
  return `${counted(count, 'record')} that cannot be published ${count === 1 ? 'is' : 'are'} set aside.`;
}
