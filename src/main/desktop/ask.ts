import { BrowserWindow, dialog, type MessageBoxOptions, type MessageBoxReturnValue } from 'electron';

/**
 * Shows a message box over the window. On macOS one with no parent would stop the whole shell until it is answered, but
 * one over a closed window would not be seen.
 */
export function ask(options: MessageBoxOptions): Promise<MessageBoxReturnValue> {
  const parent = BrowserWindow.getAllWindows().find((window) => window.isVisible() && !window.isMinimized());
  return parent ? dialog.showMessageBox(parent, options) : dialog.showMessageBox(options);
}
