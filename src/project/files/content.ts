const CRLF = Buffer.from("\r\n");

/** Text with LF line ends. As in git, a NUL byte makes a file binary. */
export function normalized(content: string | Uint8Array): Buffer {
  const bytes =
    typeof content === "string"
      ? Buffer.from(content)
      : Buffer.from(content.buffer, content.byteOffset, content.length);
  return bytes.includes(13) && bytes.includes(CRLF) && !bytes.includes(0)
    ? Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1")
    : bytes;
}

export function sameContent(a: string | Uint8Array, b: string | Uint8Array): boolean {
  return normalized(a).equals(normalized(b));
}
