/** Deeper code would overflow the stack of the layers that recurse on it. */
export const maxNesting = 500;

/** Error recovery can take very long on text that is not C#. */
export const maxParseSeconds = 20;

/** A file is past a limit. The message is the reason to show for skipping it. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}
