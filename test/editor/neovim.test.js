import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { blocksOf } from "../support/docs.js";
import { WHIP_LINE, must } from "../support/run.js";
import { read, scratch } from "../support/scratch.js";
import { testWith } from "../support/test-with.js";
import { CHART } from "./sources.js";

const SESSION = `
local function ask(method, params)
  local position = vim.lsp.util.make_position_params(0, "utf-16")
  for _, answer in pairs(vim.lsp.buf_request_sync(0, method, vim.tbl_extend("force", position, params), 90000)) do
    return answer.result
  end
end
local function errors() return vim.diagnostic.get(0, { severity = 1 }) end

vim.cmd("edit shop.sm")
assert(vim.wait(90000, function() return #errors() == 1 end))
local problem = errors()[1]
io.write(vim.fn.getline(problem.lnum + 1):sub(problem.col + 1, problem.end_col), "\\n")
vim.cmd("%s/Bussy/Busy/")
assert(vim.wait(90000, function() return #errors() == 0 end))
vim.fn.search("Busy")
local accept
vim.ui.select = function(items, _, choose) accept = function() choose(items[1], 1) end end
vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", { newName = "Loading" }), "utf-16")
vim.lsp.util.apply_text_edits(ask("textDocument/formatting", { options = {} }), vim.api.nvim_get_current_buf(), "utf-16")
assert(vim.wait(90000, function() return accept ~= nil end))
accept()
assert(vim.wait(90000, function() return vim.fn.search("was Busy", "n") > 0 end))
vim.cmd("write")`;

testWith("nvim")(
  "with the manual's lines, Neovim shows an error, renames with a was, and formats",
  async (t) => {
    const source = CHART.replace("] Busy", "] /* 😀 */ Busy").replaceAll("\n", "\r\n");
    const folder = scratch(t, {
      "shop.sm": source.replace("Busy", "Bussy").replace("state Inner {}", "state   Inner{ }"),
      "init.lua": blocksOf("docs/editors.md", "lua")[0],
      "session.lua": SESSION,
      "bin/whip": `#!/bin/sh\nexec ${WHIP_LINE} "$@"\n`,
    });
    chmodSync(join(folder, "bin/whip"), 0o755);
    const args = ["--headless", "-n", "-u", "init.lua", "-c", "luafile session.lua", "-c", "qa!"];
    const env = { HOME: folder, PATH: join(folder, "bin") + delimiter + process.env.PATH };
    t.is(await must(folder, "nvim", args, env), "Bussy\n");
    t.is(
      read(folder, "shop.sm"),
      source.replaceAll("Busy", "Loading").replace("state Loading", "$& was Busy"),
    );
  },
);
