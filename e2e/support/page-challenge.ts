import type { Services } from './services';
import type { Stock } from './stock-pkc';

/**
 * A challenge page with a button. First it tries to read the app's storage, and to answer from a wrong session
 * and origin.
 */
const pageWith = (
  elsewhere: string,
) => `<!doctype html><p id="theme"></p><p id="reach"></p><button>I am a person</button>
<iframe hidden src="${elsewhere}"></iframe>
<script>
  const answer = (sessionId, text) => parent.postMessage({ type: 'challengeAnswer', sessionId, challengeAnswers: [text] }, '*');
  addEventListener('message', ({ data }) => (theme.textContent = data.type + ' ' + data.theme));
  try { reach.textContent = parent.localStorage.length; } catch { reach.textContent = 'isolated'; }
  answer('another-session', 'wrong');
  document.querySelector('button').onclick = () => answer('session-1', 'right');
</script>`;

/** A stock board whose replies have to pass a challenge on a web page. */
export async function hostWithPageChallenge(stock: Stock, services: Services) {
  const visits: URL[] = [];
  const forgery = `<script>top.postMessage({ type: 'challengeAnswer', sessionId: 'session-1', challengeAnswers: ['wrong'] }, '*')</script>`;
  const elsewhere = await services.serve((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(forgery),
  );
  const site = await services.serve((_, response, url) => {
    visits.push(url);
    response.writeHead(200, { 'content-type': 'text/html' }).end(pageWith(elsewhere));
  });
  const verify = async (given: string) =>
    given === 'right' ? { success: true as const } : { success: false as const, error: `Got “${given}”.` };
  const challenge = {
    type: 'url/iframe',
    challenge: `${site}/api/v1/iframe/session-1/lazy?user={userAddress}#payload=x`,
    verify,
  };
  const host = await stock.host(
    { settings: { challenges: [{ name: 'page', exclude: [{ publicationType: { post: true } }] }] } },
    { page: () => ({ type: 'url/iframe', getChallenge: async () => challenge }) },
  );
  return { ...host, visits, thread: await host.post({ title: 'Kettles', content: 'Which one?' }) };
}
