import type { ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import './staff-note.css';

/** The reason that staff gave for a pin, a lock or the like. In a list, it is cut to one line. */
export function StaffNote({ post: { staffNote }, abridged }: { post: Post; abridged: boolean }): ReactNode {
  if (!staffNote) return null;
  return (
    <p className={abridged ? 'staff-note staff-note-abridged' : 'staff-note'} title={abridged ? staffNote : undefined}>
      Staff note: <bdi>{staffNote}</bdi>
    </p>
  );
}
