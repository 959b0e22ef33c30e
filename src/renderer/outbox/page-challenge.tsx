import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { z } from 'zod';
import { CopyField } from '../controls/copy-field';
import { Notice } from '../controls/notice';
import { useNode } from '../node/node-state';
import { setTrustedOrigins, trustedOrigins } from './trusted-origins';

const messageSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('challengeAnswer'),
    sessionId: z.string().optional(),
    challengeAnswers: z.array(z.string()),
  }),
  z.object({ type: z.literal('challengeCompletionManaged'), sessionId: z.string().optional() }),
]);

interface PageChallengeProps {
  url: string;
  board: string;
  onAnswer: (answer: string) => void;
}

/** A board's challenge on someone's web site. Nothing is requested from it until the user has agreed. */
export function PageChallenge({ url, board, onAnswer }: PageChallengeProps): ReactNode {
  const { origin, host } = new URL(url);
  const hasProxy = useNode(({ settings }) => Boolean(settings?.proxy));
  // A frame bypasses the proxy, so with a proxy the user is asked even about a site that they have trusted.
  const [way, setWay] = useState<'frame' | 'browser' | undefined>(() =>
    !hasProxy && trustedOrigins().includes(origin) ? 'frame' : undefined,
  );
  const [trusts, setTrusts] = useState(false);

  function agree(): void {
    if (trusts) setTrustedOrigins([...trustedOrigins(), origin]);
    setWay('frame');
  }

  // A frame of our own origin could reach into this page, and take its token.
  if (origin === location.origin)
    return <p className="error-text">This challenge points at Fiveleaf itself, so it is not opened.</p>;
  if (way === 'browser') {
    return (
      <>
        <CopyField
          label="The page’s address"
          value={url}
          hint="Open it in a browser of your choice, and come back once it shows its outcome. It may hold your post and your key’s address, so do not pass it on."
        />
        <button type="button" className="button primary" onClick={() => onAnswer('')}>
          I have finished
        </button>
      </>
    );
  }
  const elsewhere = (
    <button type="button" className="text-button" onClick={() => setWay('browser')}>
      Use another browser instead
    </button>
  );
  if (way === 'frame') {
    return (
      <>
        <ChallengeFrame url={url} onAnswer={onAnswer} />
        <div className="challenge-ways">{elsewhere}</div>
      </>
    );
  }
  return (
    <>
      <p>
        <bdi>{board}</bdi> asks you to open a page on <strong>{host}</strong>. That site sees your IP address, and may
        be told your post and your key’s address.
      </p>
      {hasProxy ? (
        <Notice icon="warning" tone="warning">
          Neither this page nor its sign-in goes through Fiveleaf’s proxy. To hide your address, use a browser that has
          a proxy of its own.
        </Notice>
      ) : (
        <label className="choice">
          <input type="checkbox" checked={trusts} onChange={({ target }) => setTrusts(target.checked)} />
          Do not ask again for this site
        </label>
      )}
      <div className="challenge-ways">
        <button type="button" className="button primary" onClick={agree}>
          Open the page
        </button>
        {elsewhere}
      </div>
    </>
  );
}

function ChallengeFrame({ url, onAnswer }: Omit<PageChallengeProps, 'board'>): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [isManaged, setManaged] = useState(false);
  const [theme] = useState(() =>
    getComputedStyle(document.documentElement).colorScheme === 'dark' ? 'dark' : 'light',
  );
  const themed = new URL(url);
  themed.searchParams.set('theme', theme);

  const take = useEffectEvent(({ source, origin, data }: MessageEvent<unknown>): void => {
    const message =
      source === frame.current?.contentWindow && origin === themed.origin
        ? messageSchema.safeParse(data).data
        : undefined;
    const session = /\/iframe\/([^/]+)/.exec(themed.pathname)?.[1];
    if (!message || (session !== undefined && message.sessionId !== session)) return;
    if (message.type === 'challengeAnswer') onAnswer(message.challengeAnswers[0] ?? '');
    else setManaged(true);
  });
  useEffect(() => {
    const listener = (event: MessageEvent<unknown>): void => take(event);
    addEventListener('message', listener);
    return () => removeEventListener('message', listener);
  }, []);

  return (
    <>
      <p className="hint">
        This page is from {themed.host}. Type no password or key into it. A sign-in opens in your browser: finish it
        there, and come back.
      </p>
      <iframe
        ref={frame}
        className="challenge-frame"
        title="The board’s challenge"
        src={themed.href}
        // A sign-in page that sets a Cross-Origin-Opener-Policy will not load in a sandboxed window.
        // oxlint-disable-next-line react/iframe-missing-sandbox -- The origin is never ours; captchas need storage.
        sandbox="allow-scripts allow-forms allow-popups allow-popups-to-escape-sandbox allow-same-origin"
        referrerPolicy="no-referrer"
        onLoad={() =>
          frame.current?.contentWindow?.postMessage(
            { type: 'bitsocial-theme', theme, source: 'bitsocial-5chan' },
            themed.origin,
          )
        }
      />
      {!isManaged && (
        <button type="button" className="button" onClick={() => onAnswer('')}>
          I have finished
        </button>
      )}
    </>
  );
}
