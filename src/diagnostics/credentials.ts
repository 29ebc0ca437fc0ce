/** An ssh user is no secret, and git needs it. A password may hold a slash, and a path an @. */
const USER =
  /(?<=:\/\/)(?!(?<=ssh:\/\/)[\w.-]+@)(?:[^\s/]{1,999}|[^\s/:]{1,99}:(?!\d+\/)\S{1,999})@/;
const QUERY = /\?(?<=:\/\/[^\s?]{1,999}\?)[^\s'"]*/;
const CREDENTIALS = new RegExp(`${USER.source}|${QUERY.source}`, "g");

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
