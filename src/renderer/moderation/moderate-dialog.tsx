import { useId, useRef, useState, type ReactNode } from 'react';
import { LIMITS } from '#shared/model/limits';
import type { Outcome } from '#shared/model/moderation';
import { DEFAULT_BAN_DAYS } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { NOT_A_COUNT, NumberField, parseTypedCount } from '../controls/number-field';
import { showToast, toastFailure } from '../controls/toasts';
import { send } from '../outbox/outbox';
import { apply } from './apply';
import { Failures, JobProgress } from './job-status';
import { isAboutPosters, MODERATION_WORDING, ON_FIVELEAF_HOST, type StaffAction } from './moderations';
import { makePlan, type Chosen, type Plan } from './plan';
import { riskOf, sayOutcome, sayPlan } from './plan-wording';
import { usePlan } from './use-plan';
import { useHostCalls } from './use-role';
import './moderation.css';

/** The actions that can be widened to everything by the same posters. */
const WIDENING: readonly StaffAction[] = ['remove', 'unremove', 'purge', 'approve', 'reject', 'dismiss'];

export interface Result {
  /** The posts that the board has taken the action for. */
  done: string[];
  /** Nothing that was chosen is left to do. */
  isComplete: boolean;
}

interface ModerateDialogProps {
  board: BoardRef;
  action: StaffAction;
  chosen: Chosen;
  /** Present if one post is chosen. */
  post?: Post;
  /** Sends a moderation of `post` alone through the outbox, which needs no count first and can try again. */
  usesOutbox?: boolean;
  onResult?: (result: Result) => void;
  onClose: () => void;
}

export function ModerateDialog(props: ModerateDialogProps): ReactNode {
  const { action, chosen, post, usesOutbox, onResult, onClose } = props;
  const board = boardOf(props.board);
  const hasHostCalls = useHostCalls(board);
  const [reason, setReason] = useState('');
  const [typedDays, setTypedDays] = useState(String(DEFAULT_BAN_DAYS));
  const [allByPoster, setAllByPoster] = useState(false);
  const [acknowledged, setAcknowledged] = useState<Plan>();
  const [job, setJob] = useState<string>();
  const [tries, setTries] = useState(0);
  const [failures, setFailures] = useState<Outcome['failures']>([]);
  const running = useRef<string>(undefined);
  const isClosed = useRef(false);

  const { label, does, isSevere } = MODERATION_WORDING[action];
  const canWiden = WIDENING.includes(action);
  const isCounted = !usesOutbox || canWiden;
  const { plan, error } = usePlan(isCounted ? `${allByPoster} ${tries}` : undefined, () =>
    makePlan(board, action, chosen, allByPoster),
  );
  const days = action === 'ban' ? parseTypedCount(typedDays) : undefined;
  const terms = { reason: reason.trim() || undefined, days };
  const single = usesOutbox && !allByPoster && post && action !== 'dismiss' && { postId: post.id, moderation: action };
  // A purge cannot be undone, so Enter alone must not send one that is uncounted or looks like a slip.
  const risk = action === 'purge' && plan ? riskOf(plan) : undefined;
  const isHeldBack = action === 'purge' && (plan ? risk !== undefined && acknowledged !== plan : !error);

  /** Sends the posts that were counted, so that none that arrived since is swept up unseen. */
  async function carryOut(counted: Plan): Promise<void> {
    running.current = crypto.randomUUID();
    setJob(running.current);
    setFailures([]);
    const outcome = await apply(board, action, counted.ids, { ...terms, job: running.current }).finally(() => {
      running.current = undefined;
      setJob(undefined);
    });
    const summary = sayOutcome(action, counted, outcome.done.length);
    onResult?.({ done: outcome.done, isComplete: outcome.done.length >= counted.ids.length && !counted.hasMore });
    showToast(summary);
    if (outcome.failures.length === 0) return;
    setFailures(outcome.failures);
    setTries(tries + 1);
    throw new Error(summary);
  }

  async function confirm(): Promise<void> {
    if (single) await send(call('outbox.moderate', { ...board, ...single, ...terms }));
    else if (plan) await carryOut(plan);
  }

  /** A cancelled job ends after its dialog has closed, and must not close the next one. */
  function close(): void {
    if (running.current) call('mod.cancel', { job: running.current }).catch(toastFailure);
    if (!isClosed.current) onClose();
    isClosed.current = true;
  }

  const name = !post && isAboutPosters(action) ? label.replace('author', 'authors') : label;
  return (
    <ConfirmDialog
      title={post?.number === undefined ? name : `${name}: No.${post.number}`}
      confirm={name}
      destructive={isSevere}
      disabled={(action === 'ban' && !days) || !(single || plan?.ids.length) || isHeldBack}
      action={confirm}
      onClose={close}
    >
      {isCounted && (
        <p className="plan" role="status">
          {plan && <strong>{sayPlan(action, plan)}</strong>}
          {!plan && !error && 'Counting…'}
          {error && (
            <span className="error-text">
              The posts could not be counted. {error}{' '}
              <button type="button" className="text-button" onClick={() => setTries(tries + 1)}>
                Try again
              </button>
            </span>
          )}
        </p>
      )}
      <p>
        {does} {hasHostCalls && ON_FIVELEAF_HOST[action]}
      </p>
      <fieldset className="stack" disabled={job !== undefined}>
        {action !== 'dismiss' && (
          <ReasonField action={action} hasLog={hasHostCalls} value={reason} onChange={setReason} />
        )}
        {action === 'ban' && (
          <NumberField label="Days" value={typedDays} error={days ? undefined : NOT_A_COUNT} onChange={setTypedDays} />
        )}
        {canWiden && hasHostCalls && (
          <label className="choice">
            <input type="checkbox" checked={allByPoster} onChange={({ target }) => setAllByPoster(target.checked)} />
            Everything by {post ? 'this poster' : 'these posters'}
          </label>
        )}
        {risk && (
          <label className="choice">
            <input
              type="checkbox"
              checked={acknowledged === plan}
              onChange={({ target }) => setAcknowledged(target.checked ? plan : undefined)}
            />
            {risk}
          </label>
        )}
      </fieldset>
      {job && plan && plan.ids.length > 1 && <JobProgress job={job} steps={plan.ids.length} />}
      <Failures failures={failures} />
    </ConfirmDialog>
  );
}

interface ReasonFieldProps {
  action: StaffAction;
  hasLog: boolean;
  value: string;
  onChange: (reason: string) => void;
}

function ReasonField({ action, hasLog, value, onChange }: ReasonFieldProps): ReactNode {
  const id = useId();
  // Only a Fiveleaf host keeps a log, and tells a banned poster why.
  const goes = hasLog || action === 'remove' ? MODERATION_WORDING[action].reasonGoes : undefined;
  return (
    <div className="field">
      <label htmlFor={id}>Reason</label>
      <input
        id={id}
        value={value}
        maxLength={LIMITS.reasonCharacters}
        placeholder="Optional"
        autoComplete="off"
        aria-describedby={`${id}-goes`}
        onChange={({ target }) => onChange(target.value)}
      />
      <p id={`${id}-goes`} className="hint">
        {goes ?? (action === 'purge' ? 'No reader sees it.' : 'It is public.')}
      </p>
    </div>
  );
}
