import type { ReactNode } from 'react';
import type { PostLabel } from '#shared/model/manager';

export function PostName({ post: { number, title } }: { post: PostLabel }): ReactNode {
  const text = [number !== undefined && `No.${number}`, title].filter(Boolean).join(' ');
  return (
    <bdi className="clipped" title={text}>
      {text || 'A post'}
    </bdi>
  );
}
