import test from "ava";
import { mask, redact } from "../../build/diagnostics/credentials.js";

for (const [url, expected = url] of [
  ["https://user:token@example.com/a.git", "https://example.com/a.git"],
  ["https://token@example.com:8443/a.git", "https://example.com:8443/a.git"],
  ["https://user:to/k@en@example.com/a.git", "https://example.com/a.git"],
  ["https://example.com/a.git?access_token=token", "https://example.com/a.git"],
  ["ssh://user:token@example.com/a.git", "ssh://example.com/a.git"],
  ["ssh://git@example.com:2222/a.git"],
  ["git@example.com:shop/a.git"],
  ["https://example.com:8443/@shop/a.git"],
  ["file:///srv/a@b/a.git"],
]) {
  test(url, (t) => {
    t.is(redact(url), expected);
    t.is(mask(url).length, url.length);
    t.notRegex(mask(url), /token|to\/k/);
  });
}
