import { app, type Session, type WebContents, type WebFrameMain } from 'electron';
import { isGranted } from './permissions';
import { stopSpellCheck } from './spell-check';
import { openInBrowser } from './system-browser';
import { isAppPage, mayFrameRequest, mayRequest } from './url-policy';

type Origin = () => string | undefined;

/** The app page's own child frame that is `frame` or contains it. */
function outermost(frame: WebFrameMain): WebFrameMain {
  return frame.parent?.parent ? outermost(frame.parent) : frame;
}

function hardenSession(session: Session, origin: Origin, isCoreUp: () => boolean): void {
  session.setPermissionCheckHandler((_contents, permission, requester) => isGranted(permission, requester, origin()));
  session.setPermissionRequestHandler((_contents, permission, answer, { requestingUrl }) =>
    answer(isGranted(permission, requestingUrl, origin())),
  );
  session.webRequest.onBeforeRequest(({ url, resourceType, frame }, answer) => {
    const isFramed = resourceType === 'subFrame' || Boolean(frame?.parent);
    const framed = frame ? outermost(frame).url : 'about:blank';
    // While the core is down, any program may have its port, and could serve a page that reads the token.
    const core = isCoreUp() ? origin() : undefined;
    answer({ cancel: !(isFramed ? mayFrameRequest(url, origin(), framed) : mayRequest(url, core)) });
  });
  stopSpellCheck(session);
}

function hardenContents(contents: WebContents, origin: Origin): void {
  const stayOnPage = (event: { preventDefault(): void }, url: string): void => {
    if (!isAppPage(url, origin())) event.preventDefault();
  };
  contents.on('will-navigate', stayOnPage);
  contents.on('will-redirect', (event) => event.isMainFrame && stayOnPage(event, event.url));
  contents.on('will-attach-webview', (event) => event.preventDefault());
  // New windows open in the system's browser. That includes a challenge's sign-in, which Google refuses inside an app.
  contents.setWindowOpenHandler(({ url }) => {
    openInBrowser(url, origin);
    return { action: 'deny' };
  });
  // WebRTC's packets do not pass the request filter.
  contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
}

/** Restricts every session and page to the app's own origin. Call it before Electron is ready. */
export function harden(origin: Origin, isCoreUp: () => boolean): void {
  app.commandLine.appendSwitch('disable-background-networking');
  // Only a challenge page is on another host, and in local mode there is none.
  if (process.env.FIVELEAF_NETWORK?.trim() === 'local') {
    app.commandLine.appendSwitch('no-proxy-server');
    app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost');
  }
  // Unasked, Electron would show a framed site the user's first certificate, which bears their name.
  app.on('select-client-certificate', (event, _contents, _url, _certificates, choose) => {
    event.preventDefault();
    choose();
  });
  app.on('session-created', (session) => hardenSession(session, origin, isCoreUp));
  app.on('web-contents-created', (_event, contents) => hardenContents(contents, origin));
}
