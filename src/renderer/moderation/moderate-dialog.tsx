import { useState, type ReactNode } from 'react';
import { DEFAULT_BAN_DAYS, type Moderation } from '#shared/model/outbox';
import type { Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { NOT_A_COUNT, NumberField, parseTypedCount } from '../controls/number-field';
import { send } from '../outbox/outbox';
import { MODERATION_WORDING } from './moderations';

interface ModerateDialogProps {
  board: BoardRef;
  post: Post;
  moderation: Moderation;
  onClose: () => void;
}

export function ModerateDialog({ board, post, moderation, onClose }: ModerateDialogProps): ReactNode {
  const [reason, setReason] = useState('');
  const [typedDays, setTypedDays] = useState(String(DEFAULT_BAN_DAYS));
  const { label, does, isSevere } = MODERATION_WORDING[moderation];
  const isBan = moderation === 'ban';
  const days = isBan ? parseTypedCount(typedDays) : undefined;
  const request = { ...boardOf(board), postId: post.id, moderation, reason: reason.trim() || undefined, days };
  return (
    <ConfirmDialog
      title={post.number === undefined ? label : `${label}: No.${post.number}`}
      confirm={label}
      destructive={isSevere}
      disabled={isBan && !days}
      action={() => send(call('outbox.moderate', request))}
      onClose={onClose}
    >
      <p>{does}</p>
      <label className="field">
        <span>Reason</span>
        <input
          value={reason}
          maxLength={1000}
          placeholder="Optional, and public"
          onChange={({ target }) => setReason(target.value)}
        />
      </label>
      {isBan && (
        <NumberField label="Days" value={typedDays} error={days ? undefined : NOT_A_COUNT} onChange={setTypedDays} />
      )}
    </ConfirmDialog>
  );
}
