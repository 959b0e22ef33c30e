import { useState, type ReactNode } from 'react';
import { tokenizePost } from '#shared/markup/dialects';
import { excerpt } from '#shared/markup/excerpt';
import { EMPTY_DRAFT, type Draft } from '#shared/model/draft';
import { targetKey, type Target } from '#shared/model/refs';
import type { ListedDraft } from '#shared/model/watching';
import { syncDraft } from '../composer/drafts';
import { openComposer } from '../composer/panel';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { IconButton } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { placeOf } from '../navigation/route';
import { navigate } from '../navigation/router';
import { HistoryRow } from './history-row';

function describe({ text, link, file }: Draft): string {
  return excerpt(tokenizePost({ text }), 200) || file?.name || link;
}

function titleOf({ target, draft, threadTitle = 'a thread' }: ListedDraft): string {
  return target.thread ? `Reply to ${threadTitle}` : `New thread${draft.subject && `: ${draft.subject}`}`;
}

function resume(target: Target): void {
  navigate(placeOf(target));
  openComposer(target);
}

export function DraftList(): ReactNode {
  const { value: drafts, error, reload } = useQuery('draft.list', {}, ({ type }) => type === 'outbox');
  const [opened, setOpened] = useState<ListedDraft>();

  async function discard({ target, draft }: ListedDraft): Promise<void> {
    await call('draft.save', { target, draft: { ...EMPTY_DRAFT, name: draft.name } });
    syncDraft(target);
    await reload();
  }

  if (!drafts) return <ErrorText>{error}</ErrorText>;
  if (drafts.length === 0) {
    return (
      <Placeholder icon="write" title="No drafts">
        <p>Whatever you begin to write is kept here until it is posted.</p>
      </Placeholder>
    );
  }
  return (
    <>
      <ul className="library-list" aria-label="Drafts">
        {drafts.map((each) => (
          <HistoryRow
            key={targetKey(each.target)}
            target={each.target}
            title={titleOf(each)}
            text={describe(each.draft)}
            time={each.updatedAt}
            onOpen={() => resume(each.target)}
          >
            <IconButton icon="trash" label="Read or discard this draft" onClick={() => setOpened(each)} />
          </HistoryRow>
        ))}
      </ul>
      {opened && (
        <ConfirmDialog
          title="Discard this draft?"
          confirm="Discard"
          cancel="Keep"
          destructive
          action={() => discard(opened)}
          onClose={() => setOpened(undefined)}
        >
          {/* The draft's thread may be gone, and then this is the only place to copy the text from. */}
          <textarea className="services-text" aria-label="Its text" readOnly value={opened.draft.text} />
        </ConfirmDialog>
      )}
    </>
  );
}
