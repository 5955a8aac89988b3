/**
 * A fault in what the user gave us: wrong usage or unreadable input. The message names the place and the cause and,
 * where it can, what to do next. The command line prints it without a stack trace and exits with status 2.
 */
export class AnatomyError extends Error {
  override readonly name: string = 'AnatomyError';
}
