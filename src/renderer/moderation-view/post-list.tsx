import { useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { CommandId } from '#shared/model/commands';
import { counted } from '#shared/model/counted';
import type { PostFilter, StaffPost } from '#shared/model/moderation';
import type { Post } from '#shared/model/post';
import type { BoardRef } from '#shared/model/refs';
import { useCommand } from '../commands/registry';
import { call } from '../connection/core';
import { Placeholder } from '../controls/placeholder';
import { toastFailure } from '../controls/toasts';
import { applyToOne } from '../moderation/apply';
import { ModerateDialog, type Result } from '../moderation/moderate-dialog';
import type { StaffAction } from '../moderation/moderations';
import type { Chosen } from '../moderation/plan';
import { ListBody, ReloadButton, type ListProps } from './list-parts';
import { LISTS, TAB_NAMES, type ListAction } from './lists';
import { openPost, PostRow, rowElementId } from './post-row';
import { actionsLeft, rowsDone, type Mark } from './row-marks';
import { SelectionBar } from './selection-bar';
import { useEscape } from './use-escape';
import { useSelection } from './use-selection';
import { useSteadyList } from './use-steady-list';

interface PostListProps extends ListProps {
  board: BoardRef;
  filter: PostFilter;
  startsSelected: boolean;
  /** Where the reload button goes: beside the search field, which outlives this list. */
  reloadSlot: HTMLElement | null;
  onPoster: (poster: string) => void;
  onShowAll: () => void;
}

const idOf = ({ post }: StaffPost): string => post.id;

export function PostList(props: PostListProps): ReactNode {
  const { board, filter, revision, startsSelected, reloadSlot, onChange, onReload, onPoster, onShowAll } = props;
  const list = useSteadyList((before) => call('mod.posts', { ...board, filter, before }), idOf, revision);
  const [marks, setMarks] = useState<Record<string, Mark | undefined>>({});
  const [cursor, setCursor] = useState<string>();
  const [asking, setAsking] = useState<{ action: StaffAction; chosen: Chosen; post?: Post; isSelection?: true }>();
  const items = list.items ?? [];
  const markOf = (id: string): Mark | undefined => marks[id] ?? (list.left.has(id) ? 'left' : undefined);
  const open = items.map(idOf).filter((id) => !markOf(id));
  const selection = useSelection(open, startsSelected);
  const selected = new Set(selection.selected);
  const current = items.find((item) => idOf(item) === cursor);
  const latest = new Map(list.latest.map((item) => [idOf(item), item]));
  const { actions, empty, holds } = LISTS[filter.list];

  function mark(ids: readonly string[], as: Mark | undefined): void {
    setMarks((before) => ({ ...before, ...Object.fromEntries(ids.map((id) => [id, as])) }));
  }

  function goTo(id: string | undefined): void {
    const row = id === undefined ? null : document.getElementById(rowElementId(id));
    row?.focus({ preventScroll: true });
    row?.scrollIntoView({ block: 'nearest' });
  }

  function move(steps: number, selects = false): void {
    const next = current ? items[items.indexOf(current) + steps] : items[0];
    if (selects) selection.add([current, next].flatMap((item) => (item ? idOf(item) : [])));
    if (!next && steps > 0 && list.hasMore) list.showMore().catch(toastFailure);
    goTo(next && idOf(next));
  }

  function actOnRow({ action, isQuick }: ListAction, { post }: StaffPost): void {
    // The row's buttons are about to go, and the focus would go with them.
    document.getElementById(rowElementId(post.id))?.focus({ preventScroll: true });
    if (!isQuick) return setAsking({ action, chosen: { posts: [post.id] }, post });
    mark([post.id], 'busy');
    void applyToOne(board, action, post.id)
      .then(
        () => mark([post.id], action),
        (error: unknown) => {
          mark([post.id], undefined);
          toastFailure(error);
        },
      )
      .then(onChange);
  }

  function actOnSelection({ action }: ListAction): void {
    // A list that is shown whole is chosen by its ids, which leaves out the arrivals that nobody has read.
    const isAll = selection.isAll && list.hasMore;
    const post = !isAll && selected.size === 1 ? items.find((item) => selected.has(idOf(item)))?.post : undefined;
    const chosen = isAll ? { filter, except: selection.unselected } : { posts: selection.selected };
    setAsking({ action, chosen, post, isSelection: true });
  }

  function actByKey(action: ListAction): void {
    if ((selection.isAll && list.hasMore) || selected.size > 0) return actOnSelection(action);
    if (!current || !actionsLeft(actions, current, markOf(idOf(current))).includes(action)) return;
    actOnRow(action, current);
    if (action.isQuick) move(1);
  }

  function takeResult({ done, isComplete }: Result): void {
    onChange();
    // A ban leaves the posts where they are, and selected for a purge.
    if (!asking || asking.action === 'ban') return;
    mark(rowsDone(items, asking.action, done), asking.action);
    if (isComplete && asking.isSelection) selection.clear();
  }

  function actBy(command: CommandId): [run: () => void, isOffered: boolean] {
    const action = actions.find((each) => each.command === command);
    return [() => action && actByKey(action), action !== undefined];
  }

  useCommand('modNext', () => move(1));
  useCommand('modPrevious', () => move(-1));
  useCommand('modSelectNext', () => move(1, true));
  useCommand('modSelectPrevious', () => move(-1, true));
  useCommand('modSelect', () => cursor && selection.toggle(cursor));
  useCommand('modSelectAll', selection.selectAll);
  useCommand('modOpen', () => current && openPost(board, current));
  useCommand('modApprove', ...actBy('modApprove'));
  useCommand('modRemove', ...actBy('modRemove'));
  useCommand('modPurge', ...actBy('modPurge'));
  useCommand('modBan', ...actBy('modBan'));
  useCommand('modRestore', ...actBy('modRestore'));
  useCommand('modDismiss', ...actBy('modDismiss'));
  useEscape(selection.clear);

  const reportCount = (item: StaffPost | undefined): number => item?.reports?.length ?? 0;
  const reportedAgain = items.filter((item) => reportCount(latest.get(idOf(item))) > reportCount(item)).length;
  // Once every shown row is dealt with, what follows is the rest of the list, and need not be new.
  const noun = items.length > 0 && open.length === 0 ? 'more post' : 'new post';
  const news = list.arrivals > 0 ? counted(list.arrivals, noun) : reportedAgain > 0 && 'New reports';
  const isNarrowed = Boolean(filter.search ?? filter.poster ?? filter.newcomers);
  const nothing = isNarrowed ? (
    <Placeholder icon="search" title="No post matches">
      <p>The search looks at each post’s number, subject, name, text and link.</p>
      <button type="button" className="button" onClick={onShowAll}>
        Show all
      </button>
    </Placeholder>
  ) : (
    <Placeholder icon={filter.list === 'recent' ? 'threads' : 'check'} title={empty}>
      <p>{holds}</p>
    </Placeholder>
  );

  return (
    <>
      {reloadSlot && createPortal(<ReloadButton news={news} onReload={onReload} />, reloadSlot)}
      {items.length > 0 && (
        <SelectionBar selection={selection} hasMore={list.hasMore} actions={actions} onAct={actOnSelection} />
      )}
      <ListBody list={list} label={TAB_NAMES[filter.list]} empty={nothing} onReload={onReload}>
        {items.map((item) => {
          const id = idOf(item);
          return (
            <PostRow
              key={id}
              board={board}
              item={item}
              poster={(latest.get(id) ?? item).poster}
              actions={actions}
              mark={markOf(id)}
              isSelected={selected.has(id)}
              isCurrent={id === cursor}
              onToggle={(extend) => selection.toggle(id, extend)}
              onFocus={() => setCursor(id)}
              onAct={(action) => actOnRow(action, item)}
              onPoster={onPoster}
            />
          );
        })}
      </ListBody>
      {asking && (
        <ModerateDialog
          board={board}
          action={asking.action}
          chosen={asking.chosen}
          post={asking.post}
          onResult={takeResult}
          onClose={() => setAsking(undefined)}
        />
      )}
    </>
  );
}
