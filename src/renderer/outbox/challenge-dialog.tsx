import { useState, type ReactNode } from 'react';
import type { Challenge, OutboxEntry } from '#shared/model/outbox';
import { sameBoard } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { openComposer } from '../composer/panel';
import { call, useConnection } from '../connection/core';
import { Dialog } from '../controls/dialog';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { useDumps } from '../dump/dumps';
import { placeOf } from '../navigation/route';
import { isShowing, navigate } from '../navigation/router';
import { useNode } from '../node/node-state';
import { useOutbox } from './entries';
import { cancel } from './outbox';
import { PageChallenge } from './page-challenge';
import './outbox.css';

/** Shows the oldest challenge among the outbox entries that this page has claimed, in any view. */
export function ChallengeDialog(): ReactNode {
  const connected = useConnection(({ state }) => state === 'open');
  const entry = useOutbox(({ entries, claims }) =>
    entries.find(({ key, status }) => status.state === 'challenge' && claims.includes(key)),
  );
  if (!connected || entry?.status.state !== 'challenge') return null;
  const { challenges } = entry.status;
  // The key resets the form when a restarted exchange brings new challenges, since the old answers no longer apply.
  return <ChallengeForm key={entry.key + JSON.stringify(challenges)} entry={entry} challenges={challenges} />;
}

function ChallengeForm({ entry, challenges }: { entry: OutboxEntry; challenges: Challenge[] }): ReactNode {
  const { key, target, action } = entry;
  const dump = useDumps(({ dumps }) => dumps.find(({ sending }) => sending === key)?.key);
  const board = useNode(({ boards }) => boards?.find((each) => sameBoard(each, target)));
  // A web page challenge's answer is `undefined` until that page has given one.
  const [answers, setAnswers] = useState<(string | undefined)[]>(() =>
    challenges.map(({ kind }) => (kind === 'page' ? undefined : '')),
  );
  const pageAt = answers.indexOf(undefined);
  const page = challenges[pageAt];
  const isTyped = challenges.some(({ kind }) => kind !== 'page');
  const { busy, error, run } = useAction();

  function send(given: (string | undefined)[]): void {
    run(() => call('outbox.answer', { key, answers: given.map((answer = '') => answer.trim()) }));
  }

  function takePageAnswer(answer: string): void {
    const given = answers.with(pageAt, answer);
    setAnswers(given);
    if (!isTyped && !given.includes(undefined)) send(given);
  }

  async function giveUp(): Promise<void> {
    await (dump ? call('dump.pause', { key: dump }) : cancel(key));
    if (dump || action.kind !== 'post') return;
    if (!isShowing(target)) navigate(placeOf(target));
    openComposer(target);
  }

  return (
    <Dialog title="Answer the board’s challenge" onDismiss={() => run(giveUp)}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          send(answers);
        }}
      >
        <p className="challenge-asker hint">
          Asked by <bdi className="clipped">{boardTitle(board ?? target)}</bdi>
        </p>
        {page?.kind === 'page' && (
          <PageChallenge key={pageAt} url={page.url} board={boardTitle(board ?? target)} onAnswer={takePageAnswer} />
        )}
        {!page &&
          challenges.map(
            (challenge, index) =>
              challenge.kind !== 'page' && (
                <label key={index} className="field">
                  <Question challenge={challenge} />
                  <input
                    value={answers[index]}
                    placeholder="Your answer"
                    required
                    maxLength={1000}
                    autoComplete="off"
                    spellCheck={false}
                    onChange={(event) => setAnswers(answers.with(index, event.target.value))}
                  />
                </label>
              ),
          )}
        <ErrorText>{error}</ErrorText>
        <div className="dialog-buttons">
          <button type="button" className="button" onClick={() => run(giveUp)}>
            {dump ? 'Pause the dump' : action.kind === 'post' ? 'Back to my text' : 'Cancel'}
          </button>
          {!page && (
            <button className="button primary" aria-disabled={busy}>
              Send answer
            </button>
          )}
        </div>
      </form>
    </Dialog>
  );
}

function Question({ challenge }: { challenge: Exclude<Challenge, { kind: 'page' }> }): ReactNode {
  if (challenge.kind === 'text') return <bdi className="challenge-question">{challenge.question}</bdi>;
  return (
    <span>
      <img className="challenge-picture" src={`data:image/png;base64,${challenge.pngBase64}`} alt="Captcha" />
      Type what the picture shows
    </span>
  );
}
