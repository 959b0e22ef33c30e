/** What the desktop shell tells the command that started it, once the user has something to look at. */
export const SHELL_IS_UP = 'up';
