// A server of private repositories on the loopback, with git's own HTTP backend. It is also a registry
// for one npm package, and answers GitHub's question about a pull request.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { ENV } from "./run.js";

function tokenOf({ headers: { authorization = "" } }) {
  const [scheme, value = ""] = authorization.split(" ");
  return scheme === "Basic" ? atob(value).replace(/^[^:]*:/, "") : value;
}

async function answerAsGit(folder, request, response) {
  const { pathname, search } = new URL(request.url, "http://forge");
  const backend = spawn("git", ["http-backend"], {
    env: {
      ...ENV,
      GIT_PROJECT_ROOT: folder,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: request.headers["git-protocol"] ?? "",
      REQUEST_METHOD: request.method,
      PATH_INFO: pathname.replace("/shop", ""),
      QUERY_STRING: search.slice(1),
      CONTENT_TYPE: request.headers["content-type"] ?? "",
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"] ?? "",
    },
  });
  request.pipe(backend.stdin);
  const output = await buffer(backend.stdout);
  const end = output.indexOf("\r\n\r\n");
  const lines = output.subarray(0, end).toString().split("\r\n");
  const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
  response.writeHead(parseInt(Status), headers).end(output.subarray(end + 4));
}

/**
 * Serves the bare repositories of `folder` below `/shop/`, to whoever has one of `tokens`.
 * `seen` has the path and the token of each request that had one.
 */
export async function forge(t, folder, tokens) {
  const state = { tokens, seen: [], pulls: {}, tarballs: {} };
  const server = createServer((request, response) => {
    const json = (body) => response.end(JSON.stringify(body));
    const token = tokenOf(request);
    if (token !== "") state.seen.push({ path: request.url, token });
    const [, version] = /^\/npm\/whip-sm-(.*)\.tgz$/.exec(request.url) ?? [];
    const [, pull] = /^\/api\/repos\/shop\/\w+\/pulls\/(\d+)$/.exec(request.url) ?? [];
    if (version) return response.end(readFileSync(state.tarballs[version]));
    if (request.url === "/npm/whip-sm") {
      const describe = (each) => [
        each,
        {
          name: "whip-sm",
          version: each,
          dist: { tarball: `${state.url}/npm/whip-sm-${each}.tgz` },
        },
      ];
      return json({
        name: "whip-sm",
        versions: Object.fromEntries(Object.keys(state.tarballs).map(describe)),
      });
    }
    if (pull)
      return token === ""
        ? response.writeHead(401).end()
        : json({ head: { ref: state.pulls[pull] } });
    if (!state.tokens.includes(token))
      return response.writeHead(401, { "WWW-Authenticate": "Basic" }).end();
    return answerAsGit(folder, request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.teardown(() => server.close().closeAllConnections());
  state.url = `http://127.0.0.1:${server.address().port}`;
  return state;
}
