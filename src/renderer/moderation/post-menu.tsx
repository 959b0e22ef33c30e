import { useState, type ReactNode } from 'react';
import { imageSearches } from '#shared/links/embeds';
import type { Moderation } from '#shared/model/outbox';
import { quoteInReply } from '../composer/quote-in-reply';
import { EditDialog } from '../editing/edit-dialog';
import { useCanEdit } from '../editing/use-can-edit';
import { filterItems } from '../filters/quick-filters';
import { isShowing } from '../navigation/router';
import type { PostProps } from '../post/post-props';
import { blockableFile, BlockDialog, hidingItems } from '../saving/post-items';
import { saveThread } from '../saving/save-thread';
import { copyLink } from '../sites/open-on-site';
import { markUnread } from '../watching/read-marks';
import { setWatched, useIsWatched } from '../watching/watched';
import { DeleteDialog } from './delete-dialog';
import { Menu, type MenuItem } from './menu';
import { ModerateDialog } from './moderate-dialog';
import { ReportDialog } from './report-dialog';
import { staffItems } from './staff-items';
import { useHostCalls, useRole } from './use-role';

type Choice = Moderation | 'edit' | 'delete' | 'block' | 'report';
type PostMenuProps = Pick<PostProps, 'post' | 'threadRef' | 'opens'>;

/** Until it is pressed, the button is one element with no store subscription, because a thread has thousands. */
export function PostMenuButton(props: PostMenuProps): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const [chosen, setChosen] = useState<Choice>();
  const { post, threadRef } = props;
  const file = blockableFile(post);
  const canEdit = useCanEdit(threadRef, post, anchor !== undefined);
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
      {anchor && (
        <PostMenu
          {...props}
          anchor={anchor}
          canEdit={canEdit}
          onChoose={setChosen}
          onClose={() => setAnchor(undefined)}
        />
      )}
      {chosen === 'edit' && <EditDialog board={threadRef} post={post} onClose={close} />}
      {chosen === 'delete' && <DeleteDialog threadRef={threadRef} postId={post.id} onClose={close} />}
      {chosen === 'block' && file && <BlockDialog file={file} onClose={close} />}
      {chosen === 'report' && <ReportDialog board={threadRef} post={post} onClose={close} />}
      {chosen && chosen !== 'edit' && chosen !== 'delete' && chosen !== 'block' && chosen !== 'report' && (
        <ModerateDialog
          board={threadRef}
          action={chosen}
          chosen={{ posts: [post.id] }}
          post={post}
          usesOutbox
          onClose={close}
        />
      )}
    </>
  );
}

interface OpenMenuProps extends PostMenuProps {
  anchor: HTMLElement;
  canEdit: boolean;
  onChoose: (choice: Choice) => void;
  onClose: () => void;
}

function PostMenu({ post, threadRef, opens, anchor, canEdit, onChoose, onClose }: OpenMenuProps): ReactNode {
  const role = useRole(threadRef);
  const takesReports = useHostCalls(threadRef);
  const isWatched = useIsWatched(threadRef);
  const { number } = post;
  const forAnyone: MenuItem[] = [];
  const isOnBoard = !opens?.gone && post.removal?.by !== 'unknown';
  if (number !== undefined && isOnBoard)
    forAnyone.push({ label: 'Quote in a reply', choose: () => quoteInReply(threadRef, number) });
  if (isOnBoard) forAnyone.push({ label: 'Copy link', choose: () => copyLink(threadRef, post.id) });
  if (canEdit) forAnyone.push({ label: 'Edit', choose: () => onChoose('edit') });
  if (post.own && !post.removal && isOnBoard) forAnyone.push({ label: 'Delete', choose: () => onChoose('delete') });
  if (takesReports && !role && !post.own && !post.removal && isOnBoard)
    forAnyone.push({ label: 'Report', choose: () => onChoose('report') });
  if (opens && !opens.saved && !post.removal)
    forAnyone.push({ label: 'Save thread', choose: () => saveThread(threadRef) });
  if (opens)
    forAnyone.push({
      label: isWatched ? 'Stop watching' : 'Watch thread',
      choose: () => setWatched(threadRef, !isWatched),
    });
  if (isShowing(threadRef))
    forAnyone.push({ label: 'Mark as unread from here', choose: () => markUnread(threadRef, post.id) });
  const picture = post.files.find(({ kind, blocked }) => kind === 'image' && !blocked);
  const searches = (picture ? imageSearches(picture.url) : []).map(({ service, url }) => ({
    label: `Search image on ${service}`,
    choose: () => void window.open(url, '_blank', 'noreferrer'),
  }));
  const forThisComputer = [...hidingItems(threadRef, post), ...filterItems(threadRef, post, opens !== undefined)];
  if (blockableFile(post)) forThisComputer.push({ label: 'Block file for good', choose: () => onChoose('block') });
  const forStaff = role ? staffItems(post, opens, onChoose) : [];
  return (
    <Menu
      label="Post menu"
      anchor={anchor}
      groups={[forAnyone, forThisComputer, searches, ...forStaff]}
      onClose={onClose}
    />
  );
}
