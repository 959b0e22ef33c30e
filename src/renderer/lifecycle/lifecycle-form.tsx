import { useState, type ReactNode } from 'react';
import { resolveLifecycle, type Overrides } from '#shared/model/lifecycle';
import type { ManagerPreview } from '#shared/model/manager';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { SaveBar } from '../controls/save-bar';
import { showToast } from '../controls/toasts';
import { useEdits } from '../controls/unsaved-edits';
import { useAction } from '../controls/use-action';
import { applyEdits, RULES, type LifecycleEdits } from './edits';
import { PreviewList, PreviewProblems } from './preview-list';
import { PreviewSummary } from './preview-summary';
import { RuleCard, type RuleForm } from './rule-card';
import { describePreviews } from './rule-wording';
import './lifecycle.css';

interface LifecycleFormProps {
  /** Absent when the form edits the defaults. */
  board?: string;
  /** Absent for a board that saving would put under the manager. */
  saved?: Overrides;
  inherited: Overrides;
  noArchive?: boolean;
  reload: () => Promise<void>;
}

function purgesOf(previews: readonly ManagerPreview[]): string[] {
  return previews.flatMap(({ actions }) => actions.filter(({ kind }) => kind === 'purge').map(({ postId }) => postId));
}

export function LifecycleForm({ board, saved, inherited, noArchive = false, reload }: LifecycleFormProps): ReactNode {
  const { edits, isDirty, edit, discard, markSaved } = useEdits<LifecycleEdits>(`${board ?? ''}/lifecycle`);
  const { busy, error, run } = useAction();
  const [toConfirm, setToConfirm] = useState<ManagerPreview[]>();
  const { settings, invalid } = applyEdits(saved ?? {}, edits);
  const resolved = resolveLifecycle(inherited, settings);
  const form: RuleForm = {
    settings,
    resolved,
    invalid,
    edits,
    edit,
    noArchive,
    inheritedLabel: board ? 'Inherited' : 'Built in',
  };

  async function save(): Promise<void> {
    await call('manager.save', { board, settings });
    await reload();
    markSaved();
    showToast(board ? 'Lifecycle saved.' : 'Defaults saved.');
  }

  async function saveOrAsk(): Promise<void> {
    const previews = await call('manager.preview', { board, settings });
    if (purgesOf(previews).length > 0 || previews.some(({ problem }) => problem)) setToConfirm(previews);
    else await save();
  }

  /**
   * Previews again before saving: the board may change while the dialog is open, and only listed posts may be purged.
   */
  async function saveConfirmed(shown: ManagerPreview[]): Promise<void> {
    const previews = await call('manager.preview', { board, settings });
    const agreed = new Set(purgesOf(shown));
    if (purgesOf(previews).every((postId) => agreed.has(postId))) return save();
    setToConfirm(previews);
    throw new Error('The list has grown meanwhile. Check it, and confirm again.');
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(saveOrAsk);
      }}
    >
      {RULES.map((rule) => (
        <RuleCard key={rule} rule={rule} form={form} />
      ))}
      {(isDirty || !saved) && (
        <SaveBar busy={busy} error={error} canSave={invalid.length === 0} onDiscard={isDirty ? discard : undefined}>
          {invalid.length > 0 ? 'Correct the marked numbers.' : <PreviewSummary board={board} settings={settings} />}
        </SaveBar>
      )}
      {toConfirm && (
        <ConfirmDialog
          title="Save, and purge for good?"
          confirm="Save and purge"
          destructive
          action={() => saveConfirmed(toConfirm)}
          onClose={() => setToConfirm(undefined)}
        >
          <p>{describePreviews(toConfirm)} What is purged cannot be brought back.</p>
          <PreviewProblems previews={toConfirm} />
          <PreviewList previews={toConfirm} />
        </ConfirmDialog>
      )}
    </form>
  );
}
