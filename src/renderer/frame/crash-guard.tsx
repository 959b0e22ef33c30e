import { Component, type ReactNode } from 'react';
import { messageOf } from '#shared/model/errors';
import { Placeholder } from '../controls/placeholder';

interface Props {
  /** When this value changes, the error is cleared and the children are rendered again. */
  resetOn: unknown;
  children: ReactNode;
}

interface State {
  resetOn?: unknown;
  error?: string;
}

/** Keeps the frame usable when a view throws. */
export class CrashGuard extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { error: messageOf(error) };
  }

  static getDerivedStateFromProps({ resetOn }: Props, state: State): State | null {
    return resetOn === state.resetOn ? null : { resetOn, error: undefined };
  }

  override render(): ReactNode {
    if (this.state.error === undefined) return this.props.children;
    return (
      <Placeholder icon="warning" title="Fiveleaf could not show this page">
        <p>{this.state.error}</p>
        <p>Your drafts are safe.</p>
        <button type="button" className="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Placeholder>
    );
  }
}
