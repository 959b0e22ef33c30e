import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { messageOf } from '#shared/model/errors';
import type { StaffSummary } from '#shared/model/moderation';
import { boardOf } from '#shared/model/refs';
import { boardTitle, problemOf } from '../board/standing';
import { OfflineNotice } from '../board/reach-messages';
import { call, isConnected } from '../connection/core';
import { Notice } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { focusPage, Page } from '../frame/page';
import type { ModerationTab } from '../navigation/route';
import { navigate, redirect } from '../navigation/router';
import { useViewState } from '../navigation/view-state';
import { BanList } from './ban-list';
import { BurstNotice } from './burst-notice';
import { FilterBar, narrowingSchema, type Narrowing } from './filter-bar';
import { LogList } from './log-list';
import { ModerationHeader } from './moderation-header';
import { PostList } from './post-list';
import { useRevised } from './use-revised';
import { useRevision } from './use-revision';
import './moderation-view.css';

function busiestTab(summary: StaffSummary | undefined): ModerationTab {
  if (summary?.queued) return 'queue';
  return summary?.reported ? 'reported' : 'recent';
}

export function ModerationView({ board, tab }: { board: Board; tab?: ModerationTab }): ReactNode {
  const ref = boardOf(board);
  const address = board.board;
  const [revision, revise] = useRevision(board);
  const [{ summary, error }, setRead] = useState<{ summary?: StaffSummary; error?: string }>({});
  /** Another tab of the view is another history entry, which begins with the last one's narrowing. */
  const lastNarrowing = useRef<Narrowing>({});
  const [narrowing, setNarrowing] = useViewState('narrowing', narrowingSchema, () => lastNarrowing.current);
  useEffect(() => void (lastNarrowing.current = narrowing), [narrowing]);
  const [loads, setLoads] = useState(0);
  /** The React key of the list that starts with all its posts selected. */
  const [preselected, setPreselected] = useState<string>();
  const [reloadSlot, setReloadSlot] = useState<HTMLElement | null>(null);
  const keyOf = (...parts: [ModerationTab | undefined, Narrowing, number]): string => JSON.stringify(parts);
  const key = keyOf(tab, narrowing, loads);
  if (preselected !== undefined && preselected !== key) setPreselected(undefined);

  useRevised(revision, () =>
    call('mod.summary', ref).then(
      (latest) => setRead({ summary: latest }),
      (cause: unknown) => setRead((last) => ({ ...last, error: isConnected() ? messageOf(cause) : undefined })),
    ),
  );
  useEffect(() => {
    if (!tab && (summary ?? error)) redirect({ view: 'moderation', address, tab: busiestTab(summary) });
  }, [address, tab, summary, error]);

  function show(list: ModerationTab, only: Narrowing, selectsAll = false): void {
    setLoads(loads + 1);
    setPreselected(selectsAll ? keyOf(list, only, loads + 1) : undefined);
    navigate({ view: 'moderation', address, tab: list });
    setNarrowing(only);
    focusPage();
  }

  function reload(): void {
    setLoads(loads + 1);
    revise();
    focusPage();
  }

  const shared = { board: ref, revision, onChange: revise, onReload: reload };
  const burst = summary?.burst;
  return (
    <>
      <OfflineNotice board={board} />
      {error && summary && !problemOf(board) && (
        <Notice icon="warning" tone="warning">
          <strong>These lists are not being updated.</strong> {error}
        </Notice>
      )}
      {burst && (
        <BurstNotice
          address={address}
          burst={burst}
          isShown={tab === 'recent' && narrowing.newcomers !== undefined}
          onSelect={() => show('recent', { newcomers: burst.span }, true)}
        />
      )}
      <Page title={`Moderate ${boardTitle(board)}`}>
        <div className="mod-view">
          <ModerationHeader board={board} tab={tab} summary={summary} />
          {!tab && <Placeholder icon="busy" title="Asking the board…" />}
          {tab === 'log' && <LogList key={key} {...shared} nicknames={summary?.nicknames} />}
          {tab === 'bans' && <BanList key={key} {...shared} onPoster={(poster) => show('recent', { poster })} />}
          {tab && tab !== 'log' && tab !== 'bans' && (
            <>
              <FilterBar narrowing={narrowing} onNarrow={setNarrowing} slotRef={setReloadSlot} />
              <PostList
                key={key}
                {...shared}
                filter={{ ...narrowing, list: tab, search: narrowing.search?.trim() || undefined }}
                startsSelected={preselected === key}
                reloadSlot={reloadSlot}
                onPoster={(poster) => show(tab, { poster })}
                onShowAll={() => show(tab, {})}
              />
            </>
          )}
        </div>
      </Page>
    </>
  );
}
