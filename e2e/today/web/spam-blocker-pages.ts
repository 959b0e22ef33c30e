const POLL_MS = 200;

const page = (title: string, body: string) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>${title}</title>
<body style="font: 16px sans-serif; background: white; color: black">${body}</body></html>`;

/** What both pages of the frame do: tell the parent that they will finish by themselves, and then do so. */
const frame = (session: string, body: string, script: string) =>
  page(
    'Spam check',
    `<p id="outcome" role="status">Checking…</p>${body}
<script type="module">
  const sessionId = ${JSON.stringify(session)};
  const call = async (path, method) => (await fetch('/api/v1/' + path, { method })).json();
  function finish(state) {
    document.getElementById('outcome').textContent = state === 'passed' ? 'Verification complete' : 'Verification failed';
    parent.postMessage({ type: 'challengeAnswer', challengeAnswers: [''], sessionId }, '*');
  }
  parent.postMessage({ type: 'challengeCompletionManaged', sessionId }, '*');
  ${script}
</script>`,
  );

export const riskPage = (session: string) =>
  frame(
    session,
    '',
    `const { state } = await call('iframe/' + sessionId + '/evaluate', 'POST');
  if (state === 'pending') location.replace('/api/v1/iframe/' + sessionId + location.search);
  else finish(state);`,
  );

/** The first page for a board of another program, whose session begins with the payload in the fragment. */
export const lazyPage = (session: string) =>
  frame(
    session,
    '',
    `const payload = new URLSearchParams(location.hash.slice(1)).get('payload').replaceAll('-', '+').replaceAll('_', '/');
  const body = Uint8Array.from(atob(payload), (character) => character.charCodeAt(0));
  const headers = { 'content-type': 'application/cbor' };
  const { status } = await (await fetch('/api/v1/evaluate', { method: 'POST', headers, body })).json();
  if (status === 'pending') location.replace('/api/v1/iframe/' + sessionId + location.search);
  else finish(status === 'completed' ? 'passed' : 'failed');`,
  );

/** Google and Telegram open their window from a script, and Apple from a link. */
export const proofPage = (session: string, hasButton: boolean, signInUrl: (provider: string) => string) =>
  frame(
    session,
    `${hasButton ? '<p><button id="human">Verify you are human</button></p>' : ''}
<p><button data-url="${signInUrl('google')}">Sign in with Google</button>
<a href="${signInUrl('apple')}" target="_blank" rel="noopener">Sign in with Apple</a>
<button data-url="${signInUrl('telegram')}">Sign in with Telegram</button></p>`,
    `document.getElementById('outcome').textContent = 'Please verify to go on.';
  document.getElementById('human')?.addEventListener('click', () => call('iframe/' + sessionId + '/turnstile', 'POST'));
  for (const button of document.querySelectorAll('[data-url]'))
    button.addEventListener('click', () => open(button.dataset.url, '_blank', 'width=500,height=600'));
  for (;;) {
    const { state } = await call('oauth/status/' + sessionId, 'GET');
    if (state !== 'pending') { finish(state); break; }
    await new Promise((resolve) => setTimeout(resolve, ${POLL_MS}));
  }`,
  );

export const providerPage = (callback: string) => page('Sign in', `<h1>Sign in</h1><a href="${callback}">Continue</a>`);

export const SIGNED_IN_PAGE = page(
  'Signed in',
  '<p>You are signed in, and can close this window.</p><script>close()</script>',
);

export const PRECHECK_PAGE = page('Not a challenge', '<p>This is a check before uploading, not a frame to open.</p>');
