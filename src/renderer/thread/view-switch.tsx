import { useState, type ReactNode } from 'react';
import { useCommand } from '../commands/registry';
import { Icon, type IconName } from '../controls/icon';
import { Menu } from '../moderation/menu';
import { textView, type ViewName } from './chosen-view';
import type { Choose } from './use-thread';

const VIEWS: Record<ViewName, { label: string; icon: IconName }> = {
  posts: { label: 'Posts in order', icon: 'replyList' },
  tree: { label: 'Reply tree', icon: 'replyTree' },
  pictures: { label: 'Pictures only', icon: 'tiles' },
};

/** The toolbar's button that shows which view a thread is in, and offers the others. */
export function ViewSwitch({ chosen, choose }: { chosen: ViewName; choose: Choose }): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement>();
  // A return from the pictures finds the tree as it was left.
  const show = (name: ViewName): void => choose(name, chosen === 'posts' || textView() === 'posts');
  useCommand('replyTree', () => show(chosen === 'tree' ? 'posts' : 'tree'));
  useCommand('picturesOnly', () => show(chosen === 'pictures' ? textView() : 'pictures'));

  const label = `View: ${VIEWS[chosen].label}`;
  const items = (Object.keys(VIEWS) as ViewName[]).map((name) => ({
    label: VIEWS[name].label,
    checked: name === chosen,
    choose: () => name !== chosen && show(name),
  }));
  return (
    <>
      <button
        type="button"
        className="icon-button"
        aria-label={label}
        title={label}
        aria-haspopup="menu"
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => setAnchor(currentTarget)}
      >
        <Icon name={VIEWS[chosen].icon} />
      </button>
      {anchor && <Menu label="View" anchor={anchor} groups={[items]} onClose={() => setAnchor(undefined)} />}
    </>
  );
}
