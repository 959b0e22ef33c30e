import { useState, type ReactNode } from 'react';
import { describeCompletion } from '#shared/model/archive-site';
import type { ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Notice } from '../controls/notice';
import { hrefOfPost } from '../navigation/route';
import { useHighlight } from '../post/highlight';
import { useArchives } from './use-archives';

interface OfferProps {
  threadRef: ThreadRef;
  archive: string;
}

function OpenCopy({ threadRef, archive }: OfferProps): ReactNode {
  const copy = { ...threadRef, site: archive };
  const postId = useHighlight((state) => state.postId);
  return (
    <a className="button" href={hrefOfPost(copy, postId)}>
      Open the copy on {archive}
    </a>
  );
}

function Complete({ threadRef, archive, onDone }: OfferProps & { onDone: (report: string) => void }): ReactNode {
  const complete = async (): Promise<void> =>
    onDone(describeCompletion(await call('archiveSites.complete', { ...threadRef, archive })));
  return <ActionButton action={complete}>Complete from {archive}</ActionButton>;
}

/** Links to each archive's copy of a thread that its own site does not have. */
export function CopyLinks({ threadRef }: { threadRef: ThreadRef }): ReactNode {
  return useArchives(threadRef).map((archive) => <OpenCopy key={archive} threadRef={threadRef} archive={archive} />);
}

/** Offers each archive of the board, for a thread that is gone or cannot be read. */
export function ArchiveOffers({ threadRef, isSaved }: { threadRef: ThreadRef; isSaved: boolean }): ReactNode {
  const archives = useArchives(threadRef);
  const [report, setReport] = useState<string>();
  if (archives.length === 0) return null;
  return (
    <Notice
      icon="archive"
      actions={archives.map((archive) => (
        <span key={archive} className="archive-offer">
          <OpenCopy threadRef={threadRef} archive={archive} />
          {isSaved && <Complete threadRef={threadRef} archive={archive} onDone={setReport} />}
        </span>
      ))}
    >
      {report ?? `An archive may have ${isSaved ? 'more of ' : ''}this thread.`}
    </Notice>
  );
}

/** Offers completion for any saved thread, which may lack what was deleted before it was saved. */
export function CompleteButtons({ threadRef }: { threadRef: ThreadRef }): ReactNode {
  const archives = useArchives(threadRef);
  const [report, setReport] = useState<string>();
  if (archives.length === 0) return null;
  return (
    <div className="archive-offer">
      {archives.map((archive) => (
        <Complete key={archive} threadRef={threadRef} archive={archive} onDone={setReport} />
      ))}
      <p className="hint" role="status">
        {report ?? 'Adds the posts and files that the archive has and this copy lacks.'}
      </p>
    </div>
  );
}
