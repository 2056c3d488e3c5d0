const plain = (text: string): string =>
  text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\p{M}'’]/gu, "");

/** Whether every word typed is somewhere in the text. */
export const matches = (query: string, text: string): boolean =>
  plain(query)
    .split(/\s+/)
    .every((word) => plain(text).includes(word));
