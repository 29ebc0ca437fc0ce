/** The user and password of a URL, and its query. An ssh user is no secret, and git needs it. */
const CREDENTIALS =
  /(?<=:\/\/)(?!(?<=ssh:\/\/)[\w.-]+@)\S{1,999}@|(?<=:\/\/[^\s?]{1,999})\?[^\s'"]*/g;

/** The text with every URL's credentials left out. */
export function redact(text: string): string {
  return text.includes("://") ? text.replace(CREDENTIALS, "") : text;
}

/** The same with stars in their place, so that columns stay where they are. */
export function mask(text: string): string {
  return text.includes("://")
    ? text.replace(CREDENTIALS, (secret) => secret.replace(/[^@]/g, "*"))
    : text;
}
