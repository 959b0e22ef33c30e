// Colours code and typesets formulas away from the page's thread. Each library is loaded when it is first needed.
import type { RichResult, RichToken } from '#shared/markup/rich/jobs';

/** `began` starts the clock, so that loading a library and compiling its grammars do not count against a post. */
export type WorkerMessage = 'began' | 'not-loaded' | RichResult;

async function prepare(token: RichToken): Promise<() => RichResult> {
  if (token.type === 'math') {
    const { typeset } = await import('#shared/markup/rich/typeset');
    return () => typeset(token, 'htmlAndMathml');
  }
  const { highlight, loadLanguage } = await import('#shared/markup/rich/highlight');
  await loadLanguage(token);
  return () => highlight(token);
}

function send(message: WorkerMessage): void {
  postMessage(message);
}

addEventListener('message', ({ data }: MessageEvent<RichToken>) => {
  prepare(data).then(
    (draw) => {
      send('began');
      send(draw());
    },
    () => send('not-loaded'),
  );
});
