import { useEffect, useState, type ReactNode } from 'react';
import { messageOf } from '#shared/model/errors';
import type { Overrides } from '#shared/model/lifecycle';
import type { ManagerPreview } from '#shared/model/manager';
import { call } from '../connection/core';
import { PreviewList, PreviewProblems } from './preview-list';
import { describePreviews } from './rule-wording';

const TYPING_PAUSE_MS = 250;

/** Shows what saving the settings would do. The preview is requested once the typing pauses. */
export function PreviewSummary({ board, settings }: { board?: string; settings: Overrides }): ReactNode {
  const asked = JSON.stringify(settings);
  const [answer, setAnswer] = useState<{ asked: string; previews?: ManagerPreview[]; error?: string }>();

  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(() => {
      call('manager.preview', { board, settings: JSON.parse(asked) as Overrides }).then(
        (previews) => isWanted && setAnswer({ asked, previews }),
        (error: unknown) => isWanted && setAnswer({ asked, error: messageOf(error) }),
      );
    }, TYPING_PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [board, asked]);

  if (answer?.asked !== asked) return <p>Working out what this would do…</p>;
  const { previews, error } = answer;
  if (!previews) return <p className="error-text">There is no preview. {error}</p>;
  const actions = previews.flatMap((preview) => preview.actions);
  return (
    <>
      {actions.length > 0 ? (
        <details className="preview-details">
          <summary>{describePreviews(previews)}</summary>
          <PreviewList previews={previews} />
        </details>
      ) : (
        <p>{describePreviews(previews)}</p>
      )}
      <PreviewProblems previews={previews} />
    </>
  );
}
