import { Fragment, type ReactNode } from 'react';
import { archiveMarks } from '#shared/model/archive-site';
import type { Post } from '#shared/model/post';
import './archive-sites.css';

export function ArchiveMarks({ post }: { post: Post }): ReactNode {
  return archiveMarks(post).map((mark) => (
    <Fragment key={mark}>
      <bdi className="archive-mark">{mark}</bdi>{' '}
    </Fragment>
  ));
}
