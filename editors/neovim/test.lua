-- Drives the server from Neovim. With `bdsp` on PATH:
--   nvim --clean --headless -l editors/neovim/test.lua
dofile(vim.fs.dirname(arg[0]) .. "/bdsp.lua")

local function await(what, expected, actual)
  local is_met = vim.wait(20000, function() return vim.deep_equal(actual(), expected) end, 20)
  assert(is_met, ("%s: expected %s, got %s"):format(what, vim.inspect(expected), vim.inspect(actual())))
  print("ok: " .. what .. "\n")
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

--- The text that each diagnostic of `buffer` underlines.
local function underlined(buffer)
  return vim.tbl_map(function(it)
    return vim.api.nvim_buf_get_text(buffer, it.lnum, it.col, it.end_lnum, it.end_col, {})[1]
  end, vim.diagnostic.get(buffer))
end

local folder = vim.fn.tempname() .. " é"
vim.fn.mkdir(folder)
vim.fn.writefile({ "/// A colour.", "/* 😀 */ enum Färbe { Rot }" }, folder .. "/common.bdspschema")
vim.fn.writefile({ 'import "common.bdspschema";', 'struct Pen { "名😀": Färbe, tip: strng }' }, folder .. "/pen.bdspschema")
vim.cmd.cd(folder)
vim.cmd.edit("pen.bdspschema")
local pen = vim.api.nvim_get_current_buf()

await("an error", { "strng" }, function() return underlined(pen) end)
vim.cmd("%s/strng/string")
await("its end, unsaved", {}, function() return underlined(pen) end)

vim.fn.search("Färbe")
await("colour", "type", function() return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos() or {}, 1, "type") end)

vim.lsp.buf.hover()
await("hover", true, function()
  local window = vim.b.lsp_floating_preview
  return window and vim.list_contains(lines(vim.api.nvim_win_get_buf(window)), "A colour.")
end)

vim.lsp.buf.definition()
await("definition", { "common.bdspschema", "Färbe { Rot }" }, function()
  return { vim.fn.expand("%:t"), vim.fn.getline("."):sub(vim.fn.col(".")) }
end)
vim.cmd("%s/Färbe/Tönung")
await("an unsaved import", { "Färbe" }, function() return underlined(pen) end)

vim.cmd.buffer(pen)
vim.cmd("%s/Färbe/Tö")
vim.fn.search("Tö\\zs")
local encoding = vim.lsp.get_clients()[1].offset_encoding
local responses = vim.lsp.buf_request_sync(pen, "textDocument/completion", vim.lsp.util.make_position_params(0, encoding), 20000)
local item = vim.iter(responses[1].result):find(function(it) return it.label == "Tönung" end)
vim.lsp.util.apply_text_edits({ item.textEdit }, pen, encoding)
await("completion", {}, function() return underlined(pen) end)

vim.lsp.buf.format({ timeout_ms = 20000 })
local formatted = { 'import "common.bdspschema";', "", "struct Pen {", '    "名😀": Tönung,', "    tip: string,", "}" }
await("formatting", formatted, function() return lines(pen) end)
vim.fn.delete(folder, "rf")
