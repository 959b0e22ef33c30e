import { useState, type ReactNode } from 'react';
import type { Moderation } from '#shared/model/outbox';
import { quoteInReply } from '../composer/quote-in-reply';
import type { PostProps } from '../post/post-props';
import { DeleteDialog } from './delete-dialog';
import { Menu, type MenuItem } from './menu';
import { ModerateDialog } from './moderate-dialog';
import { MODERATION_WORDING, moderationsFor } from './moderations';
import { useRole } from './use-role';

type PostMenuProps = Pick<PostProps, 'post' | 'threadRef' | 'opens'>;

/** Until it is pressed, this is one element that subscribes to nothing: a thread has thousands. */
export function PostMenuButton(props: PostMenuProps): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const [chosen, setChosen] = useState<Moderation | 'delete'>();
  const { post, threadRef } = props;
  const close = (): void => setChosen(undefined);
  return (
    <>
      <button
        type="button"
        className="post-menu"
        aria-label="Post menu"
        aria-haspopup="menu"
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => setAnchor(currentTarget)}
      />
      {anchor && <PostMenu {...props} anchor={anchor} onChoose={setChosen} onClose={() => setAnchor(undefined)} />}
      {chosen === 'delete' && <DeleteDialog threadRef={threadRef} postId={post.id} onClose={close} />}
      {chosen && chosen !== 'delete' && (
        <ModerateDialog board={threadRef} post={post} moderation={chosen} onClose={close} />
      )}
    </>
  );
}

interface OpenMenuProps extends PostMenuProps {
  anchor: HTMLElement;
  onChoose: (choice: Moderation | 'delete') => void;
  onClose: () => void;
}

function PostMenu({ post, threadRef, opens, anchor, onChoose, onClose }: OpenMenuProps): ReactNode {
  const role = useRole(threadRef);
  const { number } = post;
  const forAnyone: MenuItem[] = [];
  if (number !== undefined)
    forAnyone.push({ label: 'Quote in a reply', choose: () => quoteInReply(threadRef, number) });
  if (post.own && !post.removal) forAnyone.push({ label: 'Delete', choose: () => onChoose('delete') });
  const forStaff = (role ? moderationsFor(post, opens) : []).map((group) =>
    group.map((moderation) => ({ label: MODERATION_WORDING[moderation].label, choose: () => onChoose(moderation) })),
  );
  return <Menu label="Post menu" anchor={anchor} groups={[forAnyone, ...forStaff]} onClose={onClose} />;
}
