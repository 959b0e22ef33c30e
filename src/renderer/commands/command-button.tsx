import type { ReactNode } from 'react';
import { COMMANDS, type CommandId } from '#shared/model/commands';
import { IconButton, type IconName } from '../controls/icon';
import { useKeys } from './keys';
import { runCommand } from './registry';

interface CommandButtonProps {
  command: CommandId;
  icon: IconName;
  label?: string;
  disabled?: boolean;
  pressed?: boolean;
}

export function CommandButton({ command, label = COMMANDS[command].label, ...look }: CommandButtonProps): ReactNode {
  const [shortcut] = useKeys(command);
  return <IconButton {...look} label={label} shortcut={shortcut} onClick={() => runCommand(command)} />;
}
