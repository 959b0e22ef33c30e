import { useState, type ReactNode } from 'react';
import { tokenizePost } from '#shared/markup/dialects';
import { excerpt } from '#shared/markup/excerpt';
import { EMPTY_DRAFT, type Draft, type Upload } from '#shared/model/draft';
import { isStuck } from '#shared/model/outbox';
import { sameTarget, targetKey, type Target } from '#shared/model/refs';
import type { ListedDraft } from '#shared/model/watching';
import { DiscardText } from '../composer/discard-text';
import { syncDraft } from '../composer/drafts';
import { openComposer } from '../composer/panel';
import { isInForm } from '../composer/return-to-form';
import { UploadPreview } from '../composer/upload-preview';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { IconButton } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { Placeholder } from '../controls/placeholder';
import { progressOf } from '../dump/describe-dump';
import { DiscardDump } from '../dump/dump-notice';
import { placeOf } from '../navigation/route';
import { navigate } from '../navigation/router';
import { headlineOf } from '../outbox/describe-entry';
import { useOwnEntries } from '../outbox/entries';
import { HistoryRow } from './history-row';

function describe({ text, link, file }: Pick<Draft, 'text' | 'link' | 'file'>): string {
  return [file?.name ?? link, excerpt(tokenizePost({ text }), 200)].filter(Boolean).join(' · ');
}

function FirstFile({ of }: { of: { file?: Upload }[] }): ReactNode {
  const file = of.find((each) => each.file)?.file;
  return file && <UploadPreview file={file} />;
}

function titleOf(
  { target, threadTitle = 'a thread' }: Pick<ListedDraft, 'target' | 'threadTitle'>,
  subject: string,
): string {
  return target.thread ? `Reply to ${threadTitle}` : `New thread${subject && `: ${subject}`}`;
}

function resume(target: Target): void {
  navigate(placeOf(target));
  openComposer(target);
}

export function DraftList(): ReactNode {
  const { value: drafts, error, reload } = useQuery('draft.list', {}, ({ type }) => type === 'outbox');
  const { value: dumps } = useQuery('dump.list', {}, ({ type }) => type === 'dump');
  const failed = useOwnEntries().filter(
    (entry) =>
      entry.action.kind === 'post' &&
      isStuck(entry.status) &&
      !drafts?.some(({ target, draft }) => sameTarget(target, entry.target) && isInForm(entry, draft)),
  );
  const [dialog, setDialog] = useState<ReactNode>();
  const close = (): void => setDialog(undefined);

  async function discard({ target, draft }: ListedDraft): Promise<void> {
    await call('draft.save', { target, draft: { ...EMPTY_DRAFT, name: draft.name } });
    syncDraft(target);
    await reload();
  }

  if (!drafts || !dumps) return <ErrorText>{error}</ErrorText>;
  if (drafts.length + dumps.length + failed.length === 0) {
    return (
      <Placeholder icon="write" title="No drafts">
        <p>Whatever you begin to write is kept here until it is posted.</p>
      </Placeholder>
    );
  }
  return (
    <>
      <ul className="library-list" aria-label="Drafts">
        {dumps.map((dump) => (
          <HistoryRow
            key={dump.key}
            target={dump.target}
            title={titleOf(dump, dump.common.subject)}
            text={`${progressOf(dump)} · ${dump.posts.flatMap(({ file }) => file?.name ?? []).join(', ')}`}
          >
            <FirstFile of={dump.posts} />
            <IconButton
              icon="trash"
              label="Read or discard this dump"
              onClick={() => setDialog(<DiscardDump dump={dump} onClose={close} />)}
            />
          </HistoryRow>
        ))}
        {failed.map((entry) => {
          const { key, target, action } = entry;
          return (
            action.kind === 'post' && (
              <HistoryRow key={key} target={target} title={headlineOf(entry)} text={describe(action.draft)}>
                <FirstFile of={[action.draft]} />
                <IconButton
                  icon="trash"
                  label="Read or discard this post"
                  onClick={() =>
                    setDialog(
                      <DiscardText
                        noun="post"
                        text={action.draft.text}
                        action={() => call('outbox.cancel', { key })}
                        onClose={close}
                      />,
                    )
                  }
                />
              </HistoryRow>
            )
          );
        })}
        {drafts.map((each) => (
          <HistoryRow
            key={targetKey(each.target)}
            target={each.target}
            title={titleOf(each, each.draft.subject)}
            text={describe(each.draft)}
            time={each.updatedAt}
            onOpen={() => resume(each.target)}
          >
            <FirstFile of={[each.draft]} />
            <IconButton
              icon="trash"
              label="Read or discard this draft"
              onClick={() =>
                setDialog(
                  <DiscardText noun="draft" text={each.draft.text} action={() => discard(each)} onClose={close} />,
                )
              }
            />
          </HistoryRow>
        ))}
      </ul>
      {dialog}
    </>
  );
}
