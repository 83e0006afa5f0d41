/** The usual names of a column of text, the surest first. */
export const TEXT_NAMES = [
  /^(text|input)$/i,
  /^(message|content|body|document|sentence)$/i,
  /^(review|comment|tweet|question|utterance|description)$/i,
];
