import { useId, useRef, useState, type ReactNode } from 'react';
import { formatPlace } from '#shared/links/place';
import { useCommand } from '../commands/registry';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { openAddress } from '../navigation/open-address';
import { isPlace, type Route } from '../navigation/route';
import { focusPage } from './page';
import { RouteName } from './route-name';

function addressOf(route: Route): string {
  if (isPlace(route)) return formatPlace(route);
  return route.view === 'unknown' ? route.address : '';
}

export function AddressField({ route }: { route: Route }): ReactNode {
  const errorId = useId();
  const [typed, setTyped] = useState<string>();
  const { error, run, clearError } = useAction();
  const input = useRef<HTMLInputElement>(null);
  useCommand('address', () => input.current?.focus());
  const text = typed ?? addressOf(route);

  function type(value: string | undefined): void {
    setTyped(value);
    clearError();
  }

  return (
    <form
      className="address"
      onSubmit={(event) => {
        event.preventDefault();
        run(() => openAddress(text).then(() => setTyped(undefined)));
      }}
    >
      <input
        ref={input}
        aria-label="Address"
        placeholder="A code such as /g/, a board’s address, a link or an invite"
        value={text}
        spellCheck={false}
        autoComplete="off"
        aria-invalid={error !== undefined}
        aria-describedby={errorId}
        onFocus={(event) => event.target.select()}
        onBlur={clearError}
        onChange={(event) => type(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Escape') return;
          if (typed === undefined) focusPage();
          type(undefined);
        }}
      />
      {typed === undefined && route.view !== 'unknown' && route.view !== 'welcome' && (
        <span className="address-name" aria-hidden>
          <RouteName route={route} />
        </span>
      )}
      <ErrorText id={errorId}>{error}</ErrorText>
    </form>
  );
}
