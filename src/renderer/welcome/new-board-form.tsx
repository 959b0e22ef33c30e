import { useState, type ReactNode } from 'react';
import { CHALLENGE_KINDS, newBoardSchema, type NewBoard } from '#shared/model/board';
import { call } from '../connection/core';
import { Spinner } from '../controls/icon';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { openWhenCreated } from './open-when-created';

const CHALLENGE_LABELS: Record<NewBoard['challenge'], string> = {
  none: 'None',
  math: 'A sum',
  captcha: 'A captcha',
  'spam-blocker': 'The spam blocker',
};
const CHALLENGE_HINTS: Record<NewBoard['challenge'], string> = {
  none: 'Anyone who reaches the board can post at once.',
  math: 'Posters solve a small sum. You are never asked.',
  captcha: 'Posters read characters from a picture. You are never asked.',
  'spam-blocker':
    'Bitsocial’s server sees each post and its poster’s key and IP address, and may not serve this board.',
};

export function NewBoardForm(): ReactNode {
  const [title, setTitle] = useState('');
  const [description, setDescription] = useState('');
  const [challenge, setChallenge] = useState<NewBoard['challenge']>('math');
  const { busy, error, run } = useAction();

  async function createBoard(): Promise<void> {
    const parsed = newBoardSchema.safeParse({
      title,
      description: description.trim() || undefined,
      challenge,
      brakes: true,
    });
    if (!parsed.success) throw new Error(parsed.error.issues[0]?.message);
    await openWhenCreated(call('board.create', parsed.data));
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        run(createBoard);
      }}
    >
      <label className="field">
        <span>Title</span>
        <input value={title} autoComplete="off" onChange={(event) => setTitle(event.target.value)} />
      </label>
      <label className="field">
        <span>Description</span>
        <input
          value={description}
          placeholder="Optional"
          autoComplete="off"
          onChange={(event) => setDescription(event.target.value)}
        />
      </label>
      <fieldset className="field">
        <legend>Challenge before posting</legend>
        <div className="choices">
          {CHALLENGE_KINDS.map((kind) => (
            <label key={kind} className="choice">
              <input type="radio" name="challenge" checked={kind === challenge} onChange={() => setChallenge(kind)} />
              {CHALLENGE_LABELS[kind]}
            </label>
          ))}
        </div>
        <p className="hint">{CHALLENGE_HINTS[challenge]}</p>
      </fieldset>
      <p className="hint">The board starts with brakes on spam, which you can change under Manage.</p>
      <ErrorText>{error}</ErrorText>
      <button className="button primary" aria-disabled={busy}>
        {busy && <Spinner />}
        {busy ? 'Starting the board…' : 'Create board'}
      </button>
    </form>
  );
}
