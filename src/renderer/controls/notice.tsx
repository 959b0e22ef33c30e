import type { ReactNode } from 'react';
import { Icon, Spinner, type IconName } from './icon';
import './messages.css';

export interface NoticeLook {
  icon: IconName | 'busy';
  tone?: 'plain' | 'warning' | 'error';
}

interface NoticeProps extends NoticeLook {
  actions?: ReactNode;
  children: ReactNode;
}

/** A banner with a message about the content next to it. */
export function Notice({ icon, tone = 'plain', actions, children }: NoticeProps): ReactNode {
  return (
    <div className={`notice notice-${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      {icon === 'busy' ? <Spinner /> : <Icon name={icon} />}
      <div className="notice-text">{children}</div>
      {actions}
    </div>
  );
}

export function ErrorText({ id, children }: { id?: string; children?: string }): ReactNode {
  if (!children) return null;
  return (
    <p id={id} className="error-text" role="alert">
      {children}
    </p>
  );
}
